"""The resultant in y of two dense polynomials in x and y, named by their degree and coefficient size."""
from cases import Case
from inputs import TERM
from peers import driver, giac, pari

# The count is of the resultant's terms.
PEERS = [pari("#select(c -> c, Vec(polresultant(f[1], f[2], y)))"),
         giac("resultant(f[0],f[1],y)", "degree(r,x)+1"),
         driver("FLINT", "flint_resultant.c", ["-lflint"])]


def dense_pair(degree: int, bits: int) -> Case:
    return Case(f"dense-{degree}-{bits}-bits",
                lambda source: f"{source.dense(degree, bits)},\n{source.dense(degree, bits)}",
                ["resultant", "--eliminate", "y"], lambda answer: len(TERM.findall(answer["polys"][0])),
                PEERS)


CASES = [dense_pair(30, 32), dense_pair(14, 1000)]
