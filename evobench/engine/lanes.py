"""Eight floats as one value, for kernels whose loops are too short for the compiler to vectorise.

`+`, `-`, `*` and `/` work on each lane, and a number stands for eight of itself. `<=` gives
an integer with a bit for each lane. There are eight lanes on every CPU, and `total` adds them in
one order, so results do not depend on the CPU's vector width. These are for compiled callers only.
"""

import math
import operator as python
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from evobench.engine.jit import operator

WIDTH = 8
EVERY_LANE = 2**WIDTH - 1  # what `<=` gives if it holds in all lanes
Lanes = Any

_VECTOR, _MASK = ir.VectorType(ir.DoubleType(), WIDTH), ir.VectorType(ir.IntType(1), WIDTH)
_INDEX, _BITS = ir.IntType(32), ir.IntType(WIDTH)
_SINE = tuple((-1) ** k * math.pi ** (2 * k + 1) / math.factorial(2 * k + 1) for k in range(11))


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__("evobench.Lanes")


_LANES = _LanesType()
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _shuffled(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.VectorType(_INDEX, WIDTH)(order))


def _vectors(context: Any, builder: Any, kinds: Any, values: Any) -> list[Any]:
    """The arguments, with each number spread over the lanes."""
    vectors = []
    for kind, value in zip(kinds, values, strict=True):
        if kind != _LANES:
            number = context.cast(builder, value, kind, types.float64)
            first = builder.insert_element(_VECTOR(None), number, _INDEX(0))
            value = _shuffled(builder, first, [0] * WIDTH)
        vectors.append(value)
    return vectors


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


def _define(function: Any, build: Callable[..., Any], result: Any = _LANES) -> None:
    """Let a Python operator take lanes, or lanes and a number."""

    @type_callable(function)
    def typing(context: Any) -> Any:
        return lambda a, b: result if _LANES in (a, b) else None

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return build(builder, *_vectors(context, builder, signature.args, arguments))

    for kinds in ((_LANES, _LANES), (_LANES, types.Number), (types.Number, _LANES)):
        lower_builtin(function, *kinds)(lower)


def _not_above(builder: Any, a: Any, b: Any) -> Any:
    return builder.zext(builder.bitcast(builder.fcmp_ordered("<=", a, b), _BITS), ir.IntType(64))


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define(getattr(python, _name), getattr(ir.IRBuilder, _instruction))
    _define(getattr(python, f"i{_name}"), getattr(ir.IRBuilder, _instruction))
_define(python.le, _not_above, types.int64)


def _of_each_lane(name: str) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _call(builder, f"llvm.{name}.v{WIDTH}f64", _VECTOR, *arguments)

    return intrinsic(lambda typing_context, a: (_LANES(_LANES), generate))


magnitude, sqrt, floor, rint = map(_of_each_lane, ("fabs", "sqrt", "floor", "rint"))


def _over_the_lanes(instruction: str) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = arguments[0]
        for step in (4, 2, 1):
            partners = _shuffled(builder, vector, [k ^ step for k in range(WIDTH)])
            vector = getattr(builder, instruction)(vector, partners)
        return builder.extract_element(vector, _INDEX(0))

    return intrinsic(lambda typing_context, a: (types.float64(_LANES), generate))


total, product = _over_the_lanes("fadd"), _over_the_lanes("fmul")


@intrinsic
def spread(typing_context: Any, number: Any) -> Any:
    """The number in every lane."""
    return _LANES(number), lambda c, b, signature, values: _vectors(c, b, signature.args, values)[0]


@intrinsic
def one_to_eight(typing_context: Any) -> Any:
    return _LANES(), lambda *_: _VECTOR([k + 1.0 for k in range(WIDTH)])


@intrinsic
def lowest_lane(typing_context: Any, bits: Any) -> Any:
    """The first lane whose bit is set. There must be one."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return types.int64(types.int64), generate


@intrinsic
def pick(typing_context: Any, bits: Any, yes: Any, no: Any) -> Any:
    """Lane k of `yes` where bit k is set, and else of `no`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        mask = builder.bitcast(builder.trunc(arguments[0], _BITS), _MASK)
        return builder.select(mask, *_vectors(context, builder, signature.args[1:], arguments[1:]))

    return _LANES(types.int64, yes, no), generate


def _place(context: Any, builder: Any, signature: Any, arguments: Any) -> tuple[Any, Any]:
    """The address of array[at], and which of the eight from there on are inside the array."""
    array, at = context.make_array(signature.args[0])(context, builder, arguments[0]), arguments[1]
    wide = ir.VectorType(at.type, WIDTH)
    left = builder.insert_element(wide(None), builder.sub(array.nitems, at), _INDEX(0))
    inside = builder.icmp_signed(
        "<", wide(list(range(WIDTH))), _shuffled(builder, left, [0] * WIDTH)
    )
    return builder.bitcast(builder.gep(array.data, [at]), _VECTOR.as_pointer()), inside


def _is_vector(array: Any) -> bool:
    return (array.dtype, array.ndim, array.layout) == (types.float64, 1, "C")


@intrinsic
def load(typing_context: Any, array: Any, at: Any) -> Any:
    """array[at : at + 8], with zeros beyond the array's end."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address, inside = _place(context, builder, signature, arguments)
        name = f"llvm.masked.load.v{WIDTH}f64.p0"
        return _call(builder, name, _VECTOR, address, _INDEX(8), inside, _VECTOR(None))

    return (_LANES(array, types.int64), generate) if _is_vector(array) else None


@intrinsic
def store(typing_context: Any, array: Any, at: Any, values: Any) -> Any:
    """array[at : at + 8] = values, as far as the array goes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address, inside = _place(context, builder, signature, arguments)
        name = f"llvm.masked.store.v{WIDTH}f64.p0"
        _call(builder, name, ir.VoidType(), arguments[2], address, _INDEX(8), inside)
        return context.get_dummy_value()

    return (types.none(array, types.int64, _LANES), generate) if _is_vector(array) else None


@intrinsic
def load_whole(typing_context: Any, array: Any, at: Any) -> Any:
    """`load`, for eight values that are all in the array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_place(context, builder, signature, arguments)[0], align=8)

    return (_LANES(array, types.int64), generate) if _is_vector(array) else None


@intrinsic
def store_whole(typing_context: Any, array: Any, at: Any, values: Any) -> Any:
    """`store`, for eight values that are all in the array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _place(context, builder, signature, arguments)[0], align=8)
        return context.get_dummy_value()

    return (types.none(array, types.int64, _LANES), generate) if _is_vector(array) else None


@intrinsic
def window(typing_context: Any, array: Any, start: Any, size: Any) -> Any:
    """array[start : start + size], which must lie in the array. A slice's checks cost more."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        view = context.make_array(signature.args[0])(context, builder, arguments[0])
        view.data = builder.gep(view.data, [arguments[1]])
        view.nitems, view.shape = arguments[2], cgutils.pack_array(builder, arguments[2:])
        return impl_ret_borrowed(context, builder, signature.return_type, view._getvalue())

    return (array(array, types.int64, types.int64), generate) if _is_vector(array) else None


@operator
def first(count: int, values: Lanes) -> Lanes:
    """The first `count` lanes, and zeros after them."""
    return pick(one_to_eight() <= count, values, 0.0)


@operator
def _near_sine(r: Lanes) -> Lanes:
    """sin(pi r) for |r| <= 1/2, by Taylor's series in two chains that run side by side."""
    square, odd, even = r * r, spread(_SINE[9]), spread(_SINE[10])
    fourth = square * square
    even = even * fourth + _SINE[8]
    for k in range(6, -1, -2):
        odd, even = odd * fourth + _SINE[k + 1], even * fourth + _SINE[k]
    return (odd * square + even) * r


@operator
def sin_pi(t: Lanes) -> Lanes:
    """sin(pi t), to about 1e-15. It is exactly 0 at the integers."""
    nearest = rint(t)
    odd = magnitude(nearest - 2.0 * rint(0.5 * nearest))
    return _near_sine((t - nearest) * (1.0 - 2.0 * odd))


@operator
def sin_squared_pi(t: Lanes) -> Lanes:
    """sin^2(pi t), which is (1 - cos(2 pi t)) / 2."""
    sine = _near_sine(t - rint(t))
    return sine * sine


@operator
def cos_2pi(t: Lanes) -> Lanes:
    return 1.0 - 2.0 * sin_squared_pi(t)
