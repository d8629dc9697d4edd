#include "python/native/frames.hpp"

#include <fmt/format.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"
#include "python/native/arrow.hpp"
#include "python/native/objects.hpp"

namespace ltlpath::python {
namespace {

/// What NumPy's __array_struct__ holds. Unlike the buffer protocol, it takes dates too.
struct NumpyArray {
  int two;
  int dimensions;
  char kind;
  int item_size;
  int flags;
  const std::intptr_t* shape;
  const std::intptr_t* strides;
  const char* data;
};

const NumpyArray& numpy_array(nb::handle array, ChunkedArray& holder) {
  nb::object capsule = array.attr("__array_struct__");
  const auto* description =
      static_cast<const NumpyArray*>(PyCapsule_GetPointer(capsule.ptr(), nullptr));
  if (description == nullptr) throw nb::python_error();
  holder.keep_alive(share(std::move(capsule)));
  return *description;
}

ArrayView::Layout layout_of(const NumpyArray& array) {
  using enum ArrayView::Layout;
  const int size = std::countr_zero(static_cast<unsigned>(array.item_size));
  switch (array.kind) {
    case 'b':
      return Bool;
    case 'i':
    case 'M':
    case 'm':
      return std::array{Int8, Int16, Int32, Int64}.at(size);
    case 'u':
      return std::array{UInt8, UInt16, UInt32, UInt64}.at(size);
    case 'f':
      return array.item_size == 4 ? Float32 : Float64;
    case 'S':
      return FixedBytes;
    case 'U':
      return FixedUcs4;
    default:
      return Null;  // objects
  }
}

struct Loaded {
  ChunkedArray column;
  std::size_t row_length = 0;  // of a two-dimensional array
};

/// `type` has what the array does not say of itself.
Loaded from_numpy(nb::handle values, ArrayView type, ChunkedArray column) {
  const NumpyArray& array = numpy_array(values, column);
  if (array.dimensions != 1 && array.dimensions != 2)
    throw Error(
        fmt::format("it has {} dimensions, not one, or two for a trace per row", array.dimensions));
  const int last = array.dimensions - 1;
  const std::intptr_t rows = last == 0 ? 1 : array.shape[0];
  const std::intptr_t length = array.shape[last];
  type.layout = layout_of(array);
  type.width = array.item_size;
  type.stride = array.strides[last];
  const bool is_one_run = last == 0 || array.strides[0] == length * type.stride;
  type.size = is_one_run ? rows * length : length;
  for (std::intptr_t row = 0; row < (is_one_run ? 1 : rows); ++row) {
    type.data = array.data + row * array.strides[0];
    type.first_bit = row * length;
    column.add(type);
  }
  return {array.kind == 'O' ? column_of_objects(column) : std::move(column),
          static_cast<std::size_t>(last == 0 ? 0 : length)};
}

Loaded load_column(nb::handle column) {
  if (PyList_CheckExact(column.ptr())) {
    // A copy, since spelling an object runs code that could change the list.
    const nb::tuple items(column);
    ChunkedArray pointers;
    pointers.add({.size = items.size(),
                  .data = reinterpret_cast<const char*>(PySequence_Fast_ITEMS(items.ptr())),
                  .stride = sizeof(void*)});
    return {column_of_objects(pointers)};
  }
  if (PyCapsule_CheckExact(column.ptr()) || PyTuple_CheckExact(column.ptr()))
    return {ArrowSource(column).column()};
  if (!PyTuple_Check(column.ptr())) return from_numpy(column, {}, {});

  ChunkedArray holder;
  ArrayView type{.meaning = static_cast<ArrayView::Meaning>(nb::cast<int>(column.attr("meaning"))),
                 .tick_nanoseconds = nb::cast<std::int64_t>(column.attr("tick_nanoseconds")),
                 .nan_is_missing = nb::cast<bool>(column.attr("nan_is_missing"))};
  if (const nb::object validity = column.attr("validity"); !validity.is_none())
    type.validity = reinterpret_cast<const std::uint8_t*>(numpy_array(validity, holder).data);
  if (const nb::object categories = column.attr("categories"); !categories.is_none()) {
    const auto values = std::make_shared<ChunkedArray>(load_column(categories).column);
    type.dictionary =
        std::make_shared<ArrayView>(values->size() == 0 ? ArrayView() : values->chunks()[0]);
    holder.keep_alive(values);
  }
  return from_numpy(column.attr("values"), std::move(type), std::move(holder));
}

}  // namespace

Frame frame_of(nb::handle table, FrameReader& reader) {
  Frame frame;
  if (!PyTuple_CheckExact(table.ptr()) || !PyList_CheckExact(PyTuple_GET_ITEM(table.ptr(), 0))) {
    ArrowSource source(table);
    frame.names = source.names();
    frame.columns.resize(frame.names.size());
    const std::vector<std::size_t>& wanted = reader.wanted(frame.names);
    source.fill(frame, wanted, reader.watched());
    return frame;
  }
  frame.names = nb::cast<std::vector<std::string>>(table[0]);
  frame.columns.resize(frame.names.size());
  const nb::object column_at = table[1];
  const std::vector<std::size_t>& wanted = reader.wanted(frame.names);
  for (const std::size_t index : wanted) {
    try {
      Loaded loaded = load_column(column_at(index));
      if (index != wanted[0] && loaded.row_length != frame.trace_length)
        throw Error("its shape is not that of " + cite(frame.names[wanted[0]]));
      frame.trace_length = loaded.row_length;
      frame.columns[index] = std::move(loaded.column);
    } catch (const Error& error) {
      throw Error(fmt::format("column {}: {}", cite(frame.names[index]), error.what()));
    }
  }
  try {
    if (const auto time = reader.watched(); time && !frame.columns[*time])
      frame.columns[*time] = load_column(column_at(*time)).column;
  } catch (const Error&) {
    // It is only worth a hint.
  } catch (const nb::python_error& error) {
    if (!error.matches(PyExc_ValueError)) throw;
  }
  return frame;
}

}  // namespace ltlpath::python
