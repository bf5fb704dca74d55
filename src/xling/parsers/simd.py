"""Sixteen float32 values as one machine vector, for kernels.

Numba leaves short fixed loops over array rows unvectorized. LLVM lowers these operations to
whatever vector instructions the processor has. Positions index the flat, C-ordered array.
"""

from functools import reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from xling.archive import Array

SIMD_WIDTH = 16
_VECTOR = ir.VectorType(ir.FloatType(), SIMD_WIDTH)
_CACHE_LINE = 64


class _SimdVector(types.Type):
    def __init__(self) -> None:
        super().__init__(name="xling.SimdVector")


@register_model(_SimdVector)
class _SimdVectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


_SIMD_VECTOR = _SimdVector()


def aligned_zeros(rows: int, width: int) -> Array:
    """Float32 zeros `[rows, width]` that start on a cache line, so no vector straddles two."""
    space = np.zeros(rows * width + SIMD_WIDTH, np.float32)
    start = -space.ctypes.data % _CACHE_LINE // space.itemsize
    return space[start : start + rows * width].reshape(rows, width)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.bitcast(builder.gep(data, [arguments[1]]), _VECTOR.as_pointer())


def _broadcast(builder: Any, value: Any) -> Any:
    first = builder.insert_element(_VECTOR(ir.Undefined), value, ir.IntType(32)(0))
    return builder.shuffle_vector(
        first, first, ir.VectorType(ir.IntType(32), SIMD_WIDTH)([0] * SIMD_WIDTH)
    )


@intrinsic
def load(_: Any, array: Any, position: Any) -> Any:
    """The vector that starts at `position`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return _SIMD_VECTOR(array, types.intp), generate


@intrinsic
def prefetch(_: Any, array: Any, position: Any) -> Any:
    """Start loading the cache line at `position`, without waiting for it."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        byte_pointer, number = ir.IntType(8).as_pointer(), ir.IntType(32)
        shape = ir.FunctionType(ir.VoidType(), [byte_pointer, number, number, number])
        hint = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        address = builder.bitcast(_address(context, builder, signature, arguments), byte_pointer)
        # For reading, kept in every cache level, as data.
        builder.call(hint, [address, number(0), number(3), number(1)])
        return context.get_dummy_value()

    return types.none(array, types.intp), generate


@intrinsic
def store(_: Any, array: Any, position: Any, vector: Any) -> Any:
    """Write a vector at `position`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)
        return context.get_dummy_value()

    return types.none(array, types.intp, _SIMD_VECTOR), generate


@intrinsic
def fill(_: Any, value: Any) -> Any:
    """One value in every lane."""
    return _SIMD_VECTOR(types.float32), lambda _, builder, __, values: _broadcast(
        builder, values[0]
    )


@intrinsic
def add(_: Any, first: Any, second: Any) -> Any:
    """`first + second`."""
    return _SIMD_VECTOR(_SIMD_VECTOR, _SIMD_VECTOR), lambda _, builder, __, values: builder.fadd(
        *values
    )


@intrinsic
def add_scaled(_: Any, total: Any, factor: Any, vector: Any) -> Any:
    """`total + factor * vector`."""

    def generate(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.fadd(values[0], builder.fmul(_broadcast(builder, values[1]), values[2]))

    return _SIMD_VECTOR(_SIMD_VECTOR, types.float32, _SIMD_VECTOR), generate


@intrinsic
def add_scaled_fused(_: Any, total: Any, factor: Any, vector: Any) -> Any:
    """`add_scaled` in one instruction where there is one, so its rounding varies by processor."""

    def generate(_: Any, builder: Any, __: Any, values: Any) -> Any:
        product = builder.fmul(_broadcast(builder, values[1]), values[2], flags=["contract"])
        return builder.fadd(values[0], product, flags=["contract"])

    return _SIMD_VECTOR(_SIMD_VECTOR, types.float32, _SIMD_VECTOR), generate


@intrinsic
def pick(_: Any, first: Any, second: Any, if_greater: Any, otherwise: Any) -> Any:
    """`if_greater` in the lanes where `first > second`, and `otherwise` in the rest."""

    def generate(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *values[:2]), *values[2:])

    return _SIMD_VECTOR(_SIMD_VECTOR, _SIMD_VECTOR, _SIMD_VECTOR, _SIMD_VECTOR), generate


@intrinsic
def lane(_: Any, vector: Any, index: Any) -> Any:
    """The value in one lane."""
    return types.float32(
        _SIMD_VECTOR, types.intp
    ), lambda _, builder, __, v: builder.extract_element(*v)


@intrinsic
def sum_rows(_: Any, table: Any, rows: Any) -> Any:
    """The sum of a tuple of rows of `table[row, SIMD_WIDTH]`, unrolled."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(table)(context, builder, arguments[0]).data
        vectors = builder.bitcast(data, _VECTOR.as_pointer())
        places = (builder.extract_value(arguments[1], index) for index in range(len(rows)))
        loaded = [builder.load(builder.gep(vectors, [place]), align=4) for place in places]
        return reduce(builder.fadd, loaded)

    return _SIMD_VECTOR(table, types.UniTuple(types.intp, len(rows))), generate
