"""From Python, through ctypes. Build the library as a shared object, and name it:

    cc -O2 -shared -fPIC -DCURVEALG_IMPLEMENTATION -x c curvealg.h -o libcurvealg.so -lmpfr -lgmp -lm
    python3 python.py ./libcurvealg.so

It prints:

    components: 2, faces: 3, fibres at x = -1.0, 0.0, 1.0
    the polynomial is zero, so it defines the whole plane and not a curve
"""
import ctypes
import json
import sys
from ctypes import byref, c_char_p, c_void_p
from typing import Any


def load(path: str) -> ctypes.CDLL:
    """Only results that are not an int need declaring, as long as pointers are passed as c_void_p."""
    library = ctypes.CDLL(path)
    library.curvealg_ctx_new.restype = c_void_p
    library.curvealg_ctx_free.restype = None
    library.curvealg_message.restype = c_char_p
    return library


def topology(library: ctypes.CDLL, equation: str) -> Any:
    ctx = c_void_p(library.curvealg_ctx_new(None))
    f, shape, text = c_void_p(), c_void_p(), c_char_p()
    try:
        if (library.curvealg_poly_parse(ctx, byref(f), equation.encode(), None)
                or library.curvealg_topology_compute(ctx, byref(shape), f, None)
                or library.curvealg_topology_json(ctx, byref(text), shape, None)):
            raise ValueError(library.curvealg_message(ctx).decode())
        return json.loads(text.value or b"")
    finally:
        library.curvealg_ctx_free(ctx)


def main() -> None:
    library = load(sys.argv[1])
    for equation in "y² = x³ − x", "x = x":
        try:
            shape = topology(library, equation)
        except ValueError as error:
            print(error)
            continue
        places = ", ".join(str(round(float(fibre["x"][0]), 9)) for fibre in shape["fibres"])
        print(f"components: {shape['components']}, faces: {shape['faces']}, fibres at x = {places}")


if __name__ == "__main__":
    main()
