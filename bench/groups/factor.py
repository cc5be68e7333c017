"""Irreducible factors over Q and F_p. A name ends in the total degree, or in the bits of p."""
from typing import Callable

from cases import Case
from inputs import Source, product
from peers import driver, pari, singular


def swinnerton_dyer(source: Source) -> str:
    """Irreducible, but a product of linear and quadratic factors modulo every prime."""
    f = "x"
    for prime in (2, 3, 5, 7, 11, 13, 17, 19):
        f = source.resultant(f.replace("x", "(x+t)"), f"t^2-{prime}", "t")
    return f


def dense_product(variables: str, bits: int, *degrees: int) -> Callable[[Source], str]:
    return lambda source: source.expand(product(source.dense(degree, bits, variables) for degree in degrees))


def case(name: str, make: Callable[[Source], str], modulus: int = 0) -> Case:
    peers = [driver("FLINT", "flint_factor.c", ["-lflint"], [str(modulus)])]
    if not name.startswith("bivariate"):
        peers.append(pari(f"#factormod(f[1], {modulus})~" if modulus else "#factor(f[1])~"))
    elif not modulus:
        peers.append(singular("general", "int n = size(factorize(f, 1));"))
    arguments = ["factor", *(["--mod", str(modulus)] if modulus else [])]
    return Case(name, make, arguments, lambda answer: len(answer["factors"]), peers)


CASES = [case("swinnerton-dyer-256", swinnerton_dyer),
         case("univariate-1500", dense_product("x", 100, 700, 800)),
         case("univariate-2000-mod-62", dense_product("x", 62, 2000), 2**62 - 57),
         case("bivariate-120", dense_product("xy", 30, 50, 40, 30)),
         case("bivariate-220-mod-31", dense_product("xy", 12, 120, 100), 2**31 - 1)]
