#include "python/native/objects.hpp"

#include <cmath>

namespace ltlpath::python {
namespace {

/// Calls visit(object, view) until that gives false. The object is null if it is masked.
template <class Visit>
bool all_objects(const ChunkedArray& pointers, Visit visit) {
  for (const ArrayView& view : pointers.chunks()) {
    for (std::size_t i = 0; i < view.size; ++i) {
      if (!visit(view.is_valid(i) ? static_cast<PyObject*>(view.at<void*>(i)) : nullptr, view))
        return false;
    }
  }
  return true;
}

template <class T, class Convert>
std::optional<ChunkedArray> all_as(const ChunkedArray& pointers, ArrayView::Layout layout,
                                   Convert convert) {
  const auto values = std::make_shared<std::vector<T>>();
  const bool fits = all_objects(pointers, [&](PyObject* object, const ArrayView& /*view*/) {
    return object != nullptr && convert(object, values->emplace_back());
  });
  if (!fits) return std::nullopt;
  ChunkedArray column;
  column.add({.layout = layout,
              .size = values->size(),
              .data = reinterpret_cast<const char*>(values->data()),
              .stride = sizeof(T),
              .nan_is_missing = pointers.chunks()[0].nan_is_missing});
  column.keep_alive(values);
  return column;
}

bool is_missing(PyObject* object, bool nan_is_missing) {
  if (object == nullptr || object == Py_None) return true;
  if (PyFloat_Check(object)) return nan_is_missing && std::isnan(PyFloat_AS_DOUBLE(object));
  if (PyUnicode_Check(object)) return false;
  const std::string_view type = Py_TYPE(object)->tp_name;
  return type.ends_with("NAType") || type.ends_with("NaTType") || type == "MaskedConstant";
}

ChunkedArray all_as_text(const ChunkedArray& pointers) {
  struct Texts {
    std::string bytes;
    const char* heap = nullptr;
    std::vector<std::int64_t> offsets{0};
    std::vector<std::uint8_t> validity;
  };
  const auto texts = std::make_shared<Texts>();
  texts->validity.resize(pointers.size() / 8 + 1);
  bool has_gaps = false;
  all_objects(pointers, [&](PyObject* object, const ArrayView& view) {
    const std::size_t row = texts->offsets.size() - 1;
    if (row % (1U << 16U) == 0 && PyErr_CheckSignals() != 0) throw nb::python_error();
    if (is_missing(object, view.nan_is_missing)) {
      has_gaps = true;
    } else {
      append_spelling(object, texts->bytes);
      texts->validity[row / 8] |= 1U << row % 8;
    }
    texts->offsets.push_back(std::ssize(texts->bytes));
    return true;
  });
  texts->heap = texts->bytes.data();
  ChunkedArray column;
  column.add({.layout = ArrayView::Layout::LargeUtf8,
              .size = pointers.size(),
              .data = reinterpret_cast<const char*>(texts->offsets.data()),
              .stride = sizeof(std::int64_t),
              .validity = has_gaps ? texts->validity.data() : nullptr,
              .heaps = &texts->heap});
  column.keep_alive(texts);
  return column;
}

}  // namespace

void append_spelling(nb::handle object, std::string& bytes) {
  if (PyBytes_Check(object.ptr())) {
    bytes.append(PyBytes_AS_STRING(object.ptr()), PyBytes_GET_SIZE(object.ptr()));
    return;
  }
  if (PyBool_Check(object.ptr())) {
    bytes += object.is(Py_True) ? "true" : "false";
    return;
  }
  const nb::object text = PyUnicode_Check(object.ptr()) ? nb::borrow(object) : nb::str(object);
  Py_ssize_t size = 0;
  const char* utf8 = PyUnicode_AsUTF8AndSize(text.ptr(), &size);
  if (utf8 == nullptr) throw nb::python_error();
  bytes.append(utf8, size);
}

ChunkedArray column_of_objects(const ChunkedArray& pointers) {
  using Layout = ArrayView::Layout;
  if (pointers.size() == 0) return {};
  auto column = all_as<double>(pointers, Layout::Float64, [](PyObject* object, double& value) {
    return PyFloat_Check(object) && (value = PyFloat_AS_DOUBLE(object), true);
  });
  if (column) return std::move(*column);
  column = all_as<char>(pointers, Layout::Bool, [](PyObject* object, char& value) {
    value = object == Py_True ? 1 : 0;
    return PyBool_Check(object);
  });
  if (column) return std::move(*column);
  column = all_as<std::int64_t>(pointers, Layout::Int64, [](PyObject* object, std::int64_t& value) {
    int overflow = PyLong_CheckExact(object) ? 0 : 1;
    if (overflow == 0) value = PyLong_AsLongLongAndOverflow(object, &overflow);
    return overflow == 0;
  });
  return column ? std::move(*column) : all_as_text(pointers);
}

}  // namespace ltlpath::python
