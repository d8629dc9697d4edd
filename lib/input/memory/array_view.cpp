// spell() defines what an element means. Numbers and dates have shorter ways to the same value.
#include "lib/input/memory/array_view.hpp"

#include <utf8proc.h>

#include <array>
#include <charconv>
#include <cmath>

#include "lib/columns/time/stamp_text.hpp"

namespace ltlpath {
namespace {

using Layout = ArrayView::Layout;
using Meaning = ArrayView::Meaning;

template <class T>
Cell spell_number(T number, std::string& scratch) {
  scratch.resize(32);
  return {scratch.data(), std::to_chars(scratch.data(), scratch.data() + 32, number).ptr};
}

/// Of an index or a tick. Nothing if it is missing.
std::optional<std::int64_t> whole_at(const ArrayView& view, std::size_t i) {
  std::int64_t whole = std::numeric_limits<std::int64_t>::min();
  if (!view.is_valid(i)) return std::nullopt;
  view.visit_numbers([&]<class T>(T) {
    if constexpr (std::is_integral_v<T>) whole = static_cast<std::int64_t>(+view.at<T>(i));
  });
  return whole == std::numeric_limits<std::int64_t>::min() ? std::nullopt : std::optional(whole);
}

std::optional<std::size_t> index_at(const ArrayView& view, std::size_t i) {
  const std::optional<std::int64_t> index = whole_at(view, i);
  if (!index || static_cast<std::size_t>(*index) >= view.dictionary->size) return std::nullopt;
  return *index;
}

/// Nothing outside the years that ISO 8601 can spell.
std::optional<Date> date_of(const ArrayView& view, std::int64_t ticks) {
  constexpr std::int64_t kSecond = 1'000'000'000;
  Date date{.has_zone = view.meaning == Meaning::ZonedDate};
  if (view.tick_nanoseconds >= kSecond) {
    if (__builtin_mul_overflow(ticks, view.tick_nanoseconds / kSecond, &date.seconds))
      return std::nullopt;
  } else {
    const std::int64_t per_second = kSecond / view.tick_nanoseconds;
    const std::int64_t rest = ticks % per_second;
    date.seconds = ticks / per_second - (rest < 0 ? 1 : 0);
    date.nanoseconds =
        static_cast<std::int32_t>((rest < 0 ? rest + per_second : rest) * view.tick_nanoseconds);
  }
  if (date.seconds < -62'167'219'200 || date.seconds >= 253'402'300'800) return std::nullopt;
  return date;
}

Cell spell_decimal(Int128 digits, int decimals, std::string& scratch) {
  for (; decimals > 0 && digits % 10 == 0; --decimals) digits /= 10;
  return scratch = spell_stamp({digits, decimals}, StampKind::Number);
}

Cell spell_ticks(const ArrayView& view, std::int64_t ticks, std::string& scratch) {
  if (view.meaning == Meaning::Duration)
    return spell_decimal(Int128{ticks} * view.tick_nanoseconds, kStampDecimals, scratch);
  const std::optional<Date> date = date_of(view, ticks);
  return scratch = date ? to_string(*date) : "a date outside the years 0 to 9999";
}

Cell spell_ucs4(const ArrayView& view, std::size_t i, std::string& scratch) {
  scratch.clear();
  for (std::size_t at = 0; at < view.width; at += 4) {
    std::int32_t code = 0;
    std::memcpy(&code, view.address(i) + at, sizeof code);
    std::array<std::uint8_t, 4> bytes{};
    if (code == 0) break;
    scratch.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data()));
  }
  return scratch;
}

template <class Offset>
Cell text_between_offsets(const ArrayView& view, std::size_t i) {
  const auto start = view.at<Offset>(i);
  const auto size = static_cast<std::size_t>(view.at<Offset>(i + 1) - start);
  return size == 0 ? Cell("") : Cell(view.heaps[0] + start, size);
}

Cell text_of_view(const ArrayView& view, std::size_t i) {
  constexpr std::uint32_t kInline = 12;
  const auto [size, prefix, heap, offset] = view.at<std::array<std::uint32_t, 4>>(i);
  return {size <= kInline ? view.address(i) + 4 : view.heaps[heap] + offset, size};
}

template <class T>
Value number_value(T number, bool nan_is_missing) {
  if constexpr (std::is_integral_v<T>) {
    const auto nearest = static_cast<double>(number);
    return std::abs(nearest) < kExactIntegers ? Value{nearest, 0, Value::kInteger}
                                              : Value::of(Number::integer(number));
  } else {
    const Value::Kind kind = nan_is_missing && std::isnan(number) ? Value::kMissing : Value::kReal;
    if constexpr (std::is_same_v<T, float>) return {widened(number), 0, kind};
    return {number, 0, kind};
  }
}

/// As read_plain_stamp() gives it. `decimals` is a guess that mostly stays right.
template <class T>
std::optional<Value> plain_stamp_value(T number, int& decimals) {
  if constexpr (std::is_integral_v<T>) {
    if (std::cmp_less(number, 0)) return std::nullopt;
    return Value{std::bit_cast<double>(static_cast<std::uint64_t>(+number)), 0, Value::kLong};
  } else {
    constexpr std::array kPowers{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
    // Below 2^52, no other decimal of that length gives the same double.
    for (int tried = decimals; std::is_same_v<T, double> && tried <= kStampDecimals; ++tried) {
      const double scaled = number * kPowers[tried];
      if (!(scaled >= 0 && scaled < 0x1p52)) break;
      const double digits = (scaled + 0x1p52) - 0x1p52;
      if (digits / kPowers[tried] != number) continue;
      decimals = tried;
      return Value{std::bit_cast<double>(static_cast<std::uint64_t>(digits)), tried, Value::kLong};
    }
    return std::nullopt;
  }
}

}  // namespace

double widened(float value) {
  std::array<char, 32> text{};
  double wide = value;
  std::from_chars(text.data(), std::to_chars(text.data(), text.data() + 32, value).ptr, wide);
  return wide;
}

Cell ArrayView::spell(std::size_t i, std::string& scratch) const {
  if (!is_valid(i)) return {};
  if (dictionary) {
    const std::optional<std::size_t> index = index_at(*this, i);
    return index ? dictionary->spell(*index, scratch) : Cell();
  }
  if (meaning != Meaning::Plain) {
    const std::optional<std::int64_t> ticks = whole_at(*this, i);
    return ticks ? spell_ticks(*this, *ticks, scratch) : Cell();
  }
  switch (layout) {
    case Layout::Bit:
      return bit(data, i) ? "true" : "false";
    case Layout::Bool:
      return *address(i) != 0 ? "true" : "false";
    case Layout::Decimal128:
      return spell_decimal(at<Int128>(i), decimals, scratch);
    case Layout::Utf8:
      return text_between_offsets<std::int32_t>(*this, i);
    case Layout::LargeUtf8:
      return text_between_offsets<std::int64_t>(*this, i);
    case Layout::Utf8View:
      return text_of_view(*this, i);
    case Layout::FixedBytes:
      return {address(i), strnlen(address(i), width)};
    case Layout::FixedUcs4:
      return spell_ucs4(*this, i, scratch);
    case Layout::String:
      return *reinterpret_cast<const std::string*>(address(i));
    default:
      Cell cell;
      visit_numbers([&]<class T>(T) {
        if (!nan_is_missing || !std::isnan(at<T>(i))) cell = spell_number(at<T>(i), scratch);
      });
      return cell;
  }
}

void ArrayView::append_to(Series& column, std::size_t first, std::size_t count,
                          const CellType& type, Dictionary& texts) const {
  Series::Writer out = column.extend(count);
  std::string scratch;
  const auto read = [&](std::size_t i) { return type.read(spell(i, scratch), texts); };
  const auto put_all = [&](auto value_at) {
    for (std::size_t i = first; i < first + count; ++i)
      out.put(is_valid(i) ? value_at(i) : Value());
  };
  if (dictionary && dictionary->size <= count) {
    std::vector<std::optional<Value>> known(dictionary->size);
    return put_all([&](std::size_t i) {
      const std::optional<std::size_t> index = index_at(*this, i);
      if (!index) return Value();
      std::optional<Value>& value = known[*index];
      return value ? *value : value.emplace(read(i));
    });
  }
  if (dictionary || type.use == Use::Text || meaning == Meaning::Duration) return put_all(read);
  if (meaning != Meaning::Plain) {
    const bool takes_dates = type.use == Use::Any || type.use == Use::Stamp;
    return put_all([&](std::size_t i) {
      const std::optional<std::int64_t> ticks = whole_at(*this, i);
      const std::optional<Date> date = ticks && takes_dates ? date_of(*this, *ticks) : std::nullopt;
      return date ? Value::of_date(*date) : read(i);
    });
  }
  if (type.use != Use::Stamp && (layout == Layout::Bit || layout == Layout::Bool)) {
    return put_all([&](std::size_t i) {
      return number_value((layout == Layout::Bit ? bit(data, i) : *address(i) != 0) ? 1 : 0, false);
    });
  }
  const bool are_numbers = visit_numbers([&]<class T>(T) {
    if (type.use != Use::Stamp)
      return put_all([&](std::size_t i) { return number_value(at<T>(i), nan_is_missing); });
    int guess = 0;
    put_all([&](std::size_t i) {
      const std::optional<Value> plain = plain_stamp_value(at<T>(i), guess);
      return plain ? *plain : read(i);
    });
  });
  if (!are_numbers) put_all(read);
}

}  // namespace ltlpath
