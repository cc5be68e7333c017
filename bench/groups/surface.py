"""Singularity graphs of projected surfaces, and contours. The count is of edges and loops."""
from cases import Case

SURFACES = [
    ("umbrella", "-1,1,-1,1,-1,1,-2,2", "x - z*t, y - t^2"),
    ("two-caps", "-2,2,-2,2,-2,2,-2,2", "y - t^2, z - t^3 - (x^2 - 1)*t"),
    ("loop", "-2,2,-2,2,-2,2,-2,2", "t^2 - 1, z - t*(x^2 + y^2 - 1)"),
    ("three-planes", "-1,1,-1,1,-1,1,-2,2", "t^3 - t, x*t*(t - 1) + 2*y*(1 - t^2) + z*t*(t + 1)"),
    ("triple-point", "-2,2,-2,2,-2,2,-2,2", "y - t^3 + t, z - x*t - t^5 + t^3"),
    ("analytic", "-1,7,-1,2,-1,1,-2,2", "y - t^2, z - exp(t)*sin(t)*(t^2 - sin(x))"),
    ("closed", "-3,3,-3,3,-3,3,-3,3",
     "x^2 + y^2 + z^2 + t^2 + x*t - 4, t*(z - x*y) + t^3/5 + x^2 - y + z/3 - 1"),
]

CONTOURS = [
    ("torus", "-4,4,-4,4,-4,4", "(x^2 + y^2 + z^2 + 3)^2 - 16*(x^2 + (3*y + 4*z)^2/25)"),
    ("robot", "0.05,6,-5,5,-3.14,3.14",
     "((x^2 + y^2 - 1 - (2 + 1.5*cos(z))^2 - (1 + 1.5*sin(z))^2)/2)^2 + y^2 - (2 + 1.5*cos(z))^2"),
]


def case(command: str, name: str, box: str, text: str) -> Case:
    return Case(name, lambda source: text, [command, "--box", box],
                lambda answer: len(answer["graph"]["edges"]), [])


CASES = [case("surface", *row) for row in SURFACES] + [case("contour", *row) for row in CONTOURS]
