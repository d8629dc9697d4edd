#include "lib/columns/series.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lib/columns/vector_compare.hpp"
#include "lib/support/text.hpp"
#include "lib/trace/bit_ranges.hpp"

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
  hashes_.assign(1, 0);
  recent_.fill(0);
}

std::int32_t Dictionary::add(std::string_view spelling) {
  std::uint64_t head = 0;
  spelling.copy(reinterpret_cast<char*>(&head), sizeof head);
  return find(spelling, head);
}

/// Each hash has two slots, so that two frequent texts never keep ousting each other.
std::int32_t Dictionary::find(std::string_view spelling, std::uint64_t head) {
  const std::size_t size = spelling.size();
  const std::uint64_t tail = size > 8 ? load_word(spelling.data() + size - 8) : 0;
  const std::size_t slot = hash_word(head ^ (hash_word(tail) >> 7U)) >> (64 - kRecentBits);
  const auto is_it = [&](std::int32_t code) {
    const Entry& entry = entries_[code];
    return entry.head == head && entry.spelling_size == size &&
           (size <= 8 || spelling == std::string_view(&bytes_[entry.spelling], size));
  };
  if (is_it(recent_[slot])) return recent_[slot];
  std::swap(recent_[slot], recent_[slot ^ 1U]);
  return is_it(recent_[slot]) ? recent_[slot] : recent_[slot] = append(spelling, head);
}

std::int32_t Dictionary::append(std::string_view spelling, std::uint64_t head) {
  Entry entry{head, bytes_.size(), spelling.size(), bytes_.size(), spelling.size()};
  bytes_ += spelling;
  if (!is_ascii(spelling)) {
    entry.text = bytes_.size();
    bytes_ += to_utf8(spelling);
    entry.text_size = bytes_.size() - entry.text;
  }
  if (entry.text != entry.spelling) {
    head = 0;
    bytes_.copy(reinterpret_cast<char*>(&head), std::min(sizeof head, entry.text_size), entry.text);
  }
  hashes_.push_back(static_cast<std::int32_t>(hash_word(head + entry.text_size) >> 32U));
  entries_.push_back(entry);
  return static_cast<std::int32_t>(entries_.size() - 1);
}

std::vector<std::int32_t> Dictionary::synonyms(std::int32_t code) const {
  std::vector<Word> alike(hashes_.size() / 64);
  mark_code(hashes_.data(), hashes_[code], alike);
  std::vector<std::int32_t> codes;
  const auto consider = [&](std::size_t index) {
    const auto other = static_cast<std::int32_t>(index);
    if (other > 0 && hashes_[other] == hashes_[code] && text(other) == text(code))
      codes.push_back(other);
  };
  for (std::size_t w = 0; w < alike.size(); ++w)
    for_each_one(alike[w], [&](std::size_t bit) { consider(64 * w + bit); });
  for (std::size_t index = 64 * alike.size(); index < hashes_.size(); ++index) consider(index);
  return codes;
}

bool Dictionary::add_padded(std::span<const std::string_view> spellings, std::int32_t* codes) {
  bool has_empty = false;
  const Entry* entries = entries_.data();
  for (const std::string_view spelling : spellings) {
    // A short text that has come before needs no look at the bytes of either.
    const std::size_t size = spelling.size();
    if (size == 0) {
      has_empty = true;
      ++codes;
      continue;
    }
    const std::uint64_t head =
        keep_bytes(load_word(spelling.data()), std::min<std::size_t>(size, 8));
    std::int32_t code = recent_[hash_word(head) >> (64 - kRecentBits)];
    if (size > 8 || ((entries[code].head ^ head) | (entries[code].spelling_size ^ size)) != 0) {
      code = find(spelling, head);
      entries = entries_.data();
    }
    *codes++ = code;
  }
  return !has_empty;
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
  const auto* bytes = reinterpret_cast<const char*>(kinds_.data());
  std::uint64_t all = 0;
  for (std::size_t i = 0; i < size_ / 8; ++i) all |= load_word(bytes + 8 * i);
  if (size_ % 8 != 0) all |= keep_bytes(load_word(bytes + size_ / 8 * 8), size_ % 8);
  for (unsigned shift = 32; shift >= 8; shift /= 2) all |= all >> shift;
  return all & 0xFFU;
}

std::size_t Series::find(unsigned kinds) const {
  if ((survey() & kinds) == 0) return size_;
  std::size_t row = 0;
  while (((*this)[row].kind & kinds) == 0) ++row;
  return row;
}

}  // namespace ltlpath
