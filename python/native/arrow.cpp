#include "python/native/arrow.hpp"

#include <fmt/format.h>

#include <charconv>
#include <set>

#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath::python {

// The three layouts are fixed by the specification.

struct ArrowSchema {
  const char* format;
  const char* name;
  const char* metadata;
  std::int64_t flags;
  std::int64_t n_children;
  ArrowSchema** children;
  ArrowSchema* dictionary;
  void (*release)(ArrowSchema*);
  void* private_data;
};

struct ArrowArray {
  std::int64_t length;
  std::int64_t null_count;
  std::int64_t offset;
  std::int64_t n_buffers;
  std::int64_t n_children;
  const char** buffers;
  ArrowArray** children;
  ArrowArray* dictionary;
  void (*release)(ArrowArray*);
  void* private_data;
};

struct ArrowStream {
  int (*get_schema)(ArrowStream*, ArrowSchema*);
  int (*get_next)(ArrowStream*, ArrowArray*);
  const char* (*get_last_error)(ArrowStream*);
  void (*release)(ArrowStream*);
  void* private_data;
};

namespace {

/// A consumer moves a struct by copying it, and marking the original as released.
template <class Struct>
std::shared_ptr<Struct> moved_from(Struct& original) {
  std::shared_ptr<Struct> own(new Struct(original), [](Struct* dead) {
    if (dead->release != nullptr) dead->release(dead);
    delete dead;
  });
  original.release = nullptr;
  return own;
}

template <class Struct>
std::shared_ptr<Struct> from_capsule(nb::handle capsule, const char* name) {
  auto* original = static_cast<Struct*>(PyCapsule_GetPointer(capsule.ptr(), name));
  if (original == nullptr) throw nb::python_error();
  if (original->release == nullptr) throw Error("the Arrow data has been read already");
  return moved_from(*original);
}

std::optional<ArrayView> time_type(std::string_view format) {
  using enum ArrayView::Meaning;
  constexpr std::string_view kUnits = "numsD";
  constexpr auto kNanoseconds =
      std::to_array<std::int64_t>({1, 1'000, 1'000'000, 1'000'000'000, 86'400'000'000'000});
  if (format.size() < 3 || format[0] != 't' || format[1] == 'i') return std::nullopt;
  const std::size_t unit = kUnits.find(format[2]);
  if (unit == std::string_view::npos) return std::nullopt;
  const bool is_short = format == "tdD" || format == "tts" || format == "ttm";
  const bool is_date = format[1] == 'd' || format[1] == 's';
  return ArrayView{.layout = is_short ? ArrayView::Layout::Int32 : ArrayView::Layout::Int64,
                   .stride = is_short ? 4 : 8,
                   .meaning = !is_date            ? Duration
                              : format.size() > 4 ? ZonedDate
                                                  : LocalDate,
                   .tick_nanoseconds = kNanoseconds[unit]};
}

/// A view without data. Nothing if the type is not read.
std::optional<ArrayView> arrow_type(const ArrowSchema& schema) {
  using enum ArrayView::Layout;
  struct Plain {
    std::string_view format;
    ArrayView::Layout layout;
    int bytes;
  };
  constexpr auto kPlain = std::to_array<Plain>({{"n", Null, 0},
                                                {"b", Bit, 0},
                                                {"c", Int8, 1},
                                                {"C", UInt8, 1},
                                                {"s", Int16, 2},
                                                {"S", UInt16, 2},
                                                {"i", Int32, 4},
                                                {"I", UInt32, 4},
                                                {"l", Int64, 8},
                                                {"L", UInt64, 8},
                                                {"f", Float32, 4},
                                                {"g", Float64, 8},
                                                {"u", Utf8, 4},
                                                {"z", Utf8, 4},
                                                {"U", LargeUtf8, 8},
                                                {"Z", LargeUtf8, 8},
                                                {"vu", Utf8View, 16},
                                                {"vz", Utf8View, 16}});
  const std::string_view format = schema.format;
  if (schema.dictionary != nullptr && !arrow_type(*schema.dictionary)) return std::nullopt;
  if (const auto* plain = std::ranges::find(kPlain, format, &Plain::format); plain != kPlain.end())
    return ArrayView{.layout = plain->layout, .stride = plain->bytes};
  if (format.starts_with("d:") &&
      (std::ranges::count(format, ',') == 1 || format.ends_with(",128"))) {
    ArrayView decimal{.layout = Decimal128, .stride = 16};
    std::from_chars(format.begin() + format.find(',') + 1, format.end(), decimal.decimals);
    return decimal;
  }
  return time_type(format);
}

ArrayView readable_type(const ArrowSchema& schema) {
  if (const std::optional<ArrayView> type = arrow_type(schema)) return *type;
  throw Error(fmt::format(
      "its Arrow type, {}, is not read; {}", cite(schema.format),
      schema.format[0] == '+' ? "make columns of its parts" : "cast it to numbers or text"));
}

/// `skipped` and `size` are its parent's slice of it.
ArrayView arrow_view(const ArrowSchema& schema, const ArrowArray& array, std::int64_t skipped,
                     std::int64_t size) {
  ArrayView view = readable_type(schema);
  view.size = size;
  if (view.layout == ArrayView::Layout::Null || size == 0) return view;
  view.first_bit = array.offset + skipped;
  view.data = array.buffers[1] + (array.offset + skipped) * view.stride;
  view.heaps = array.buffers + 2;
  if (array.null_count != 0)
    view.validity = reinterpret_cast<const std::uint8_t*>(array.buffers[0]);
  if (const ArrowArray* values = array.dictionary)
    view.dictionary =
        std::make_shared<ArrayView>(arrow_view(*schema.dictionary, *values, 0, values->length));
  return view;
}

}  // namespace

ArrowSource::ArrowSource(nb::handle capsules) {
  if (nb::isinstance<nb::tuple>(capsules)) {
    schema_ = from_capsule<ArrowSchema>(nb::object(capsules[0]), "arrow_schema");
    lone_ = from_capsule<ArrowArray>(nb::object(capsules[1]), "arrow_array");
    return;
  }
  stream_ = from_capsule<ArrowStream>(capsules, "arrow_array_stream");
  ArrowSchema schema{};
  require(stream_->get_schema(stream_.get(), &schema));
  schema_ = moved_from(schema);
}

void ArrowSource::require(int status) const {
  if (status == 0) return;
  const char* cause = stream_->get_last_error(stream_.get());
  throw Error("the Arrow stream failed: " +
              printable(cause != nullptr ? first_line(cause) : "no cause given"));
}

std::shared_ptr<ArrowArray> ArrowSource::next() {
  if (!stream_) return std::exchange(lone_, nullptr);
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
  ArrowArray array{};
  // The producer may need the interpreter on threads of its own.
  const int status = [&] {
    const nb::gil_scoped_release unlocked;
    return stream_->get_next(stream_.get(), &array);
  }();
  require(status);
  return array.release == nullptr ? nullptr : moved_from(array);
}

ChunkedArray ArrowSource::column() {
  readable_type(*schema_);
  ChunkedArray column;
  while (const std::shared_ptr<ArrowArray> array = next()) {
    column.add(arrow_view(*schema_, *array, 0, array->length));
    column.keep_alive(array);
  }
  return column;
}

std::vector<std::string> ArrowSource::names() const {
  if (std::string_view(schema_->format) != "+s")
    throw Error("the Arrow data is one column, not a table");
  std::vector<std::string> names;
  for (const ArrowSchema* child : std::span(schema_->children, schema_->n_children))
    names.emplace_back(child->name != nullptr ? child->name : "");
  return names;
}

void ArrowSource::fill(Frame& frame, std::span<const std::size_t> wanted,
                       std::optional<std::size_t> optional) {
  std::set<std::size_t> kept(wanted.begin(), wanted.end());
  if (optional && arrow_type(*schema_->children[*optional])) kept.insert(*optional);
  for (const std::size_t index : kept) {
    try {
      readable_type(*schema_->children[index]);
    } catch (const Error& error) {
      throw Error(fmt::format("column {}: {}", cite(frame.names[index]), error.what()));
    }
    frame.columns[index].emplace();
  }
  while (const std::shared_ptr<ArrowArray> batch = next()) {
    if (batch->null_count > 0) throw Error("the Arrow table has rows that are null as a whole");
    for (const std::size_t index : kept) {
      const std::shared_ptr<ArrowArray> array = moved_from(*batch->children[index]);
      ChunkedArray& column = frame.columns[index].value();
      column.add(arrow_view(*schema_->children[index], *array, batch->offset, batch->length));
      column.keep_alive(array);
    }
  }
}

}  // namespace ltlpath::python
