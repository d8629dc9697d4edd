#include "lib/columns/series.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lib/support/text.hpp"

namespace ltlpath {

Value Value::of(const Number& number) {
  if (!number.is_integer) return {number.nearest, 0, kReal};
  return {number.nearest, number.rest,
          std::abs(number.nearest) < kExactIntegers ? kInteger : kLong};
}

void Dictionary::clear() {
  if (entries_.size() == 1) return;
  bytes_.clear();
  entries_.assign(1, {0, 0, std::string::npos, 0, 0});
  recent_.fill(0);
}

std::int32_t Dictionary::add(std::string_view spelling) {
  std::uint64_t head = 0;
  spelling.copy(reinterpret_cast<char*>(&head), sizeof head);
  return find(spelling, head);
}

std::int32_t Dictionary::append(std::string_view spelling, std::uint64_t head) {
  Entry entry{head, bytes_.size(), spelling.size(), bytes_.size(), spelling.size()};
  bytes_ += spelling;
  if (!is_ascii(spelling)) {
    entry.text = bytes_.size();
    bytes_ += to_utf8(spelling);
    entry.text_size = bytes_.size() - entry.text;
  }
  entries_.push_back(entry);
  return static_cast<std::int32_t>(entries_.size() - 1);
}

void Dictionary::keep(const Value& value, KeptValue& into) const {
  into.value = value;
  if (value.has_code()) into.text = text(value.detail);
}

Value Dictionary::restore(const KeptValue& kept) {
  Value value = kept.value;
  if (value.has_code()) value.detail = add(kept.text);
  return value;
}

void Series::clear() {
  size_ = 0;
  if (is_packed()) booleans_ = {};
}

void Series::reserve_and_unpack(std::size_t size) {
  if (size > kinds_.size()) {
    const std::size_t capacity = (std::max(size, 2 * kinds_.size()) + 63) / 64 * 64;
    numbers_.resize(capacity);
    details_.resize(capacity);
    kinds_.resize(capacity);
  }
  for (std::size_t row = 0; row < booleans_.size(); ++row) set(row, (*this)[row]);
  booleans_ = {};
}

void Series::assign(std::size_t size, const Value& value) {
  clear();
  extend(size);
  std::fill_n(numbers_.begin(), size, value.number);
  std::fill_n(details_.begin(), size, value.detail);
  std::fill_n(kinds_.begin(), size, value.kind);
}

void Series::append_booleans(std::uint64_t word, std::size_t count) {
  if (size_ == booleans_.size()) {
    booleans_.append({&word, 1}, 0, count);
    size_ += count;
    return;
  }
  for (; count > 0; --count, word >>= 1U)
    push({static_cast<double>(word & 1U), 0, Value::kInteger});
}

void Series::assign_booleans(Bits booleans) {
  booleans_ = std::move(booleans);
  size_ = booleans_.size();
}

unsigned Series::survey() const {
  if (is_packed()) return Value::kInteger;
  std::uint8_t all = 0;
  for (const Value::Kind kind : std::span(kinds_).first(size_)) all |= kind;
  return all;
}

std::size_t Series::find(unsigned kinds) const {
  if ((survey() & kinds) == 0) return size_;
  std::size_t row = 0;
  while (((*this)[row].kind & kinds) == 0) ++row;
  return row;
}

}  // namespace ltlpath
