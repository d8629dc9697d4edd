#include "ltlpath/bits.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <bit>
#include <new>
#include <utility>

#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

static_assert(std::endian::native == std::endian::little);

/// Large columns are mapped: their zeros cost nothing until touched, they can use huge pages, and
/// they go back to the system when freed.
std::shared_ptr<std::uint64_t> allocate_zeros(std::size_t words) {
  constexpr std::size_t kMappedBytes = std::size_t{1} << 20U;
  constexpr std::size_t kHugeBytes = std::size_t{1} << 24U;
  constexpr std::align_val_t kCacheLine{64};
  const std::size_t bytes = words * sizeof(std::uint64_t);
  if (bytes < kMappedBytes) {
    auto* data = static_cast<std::uint64_t*>(::operator new(bytes, kCacheLine));
    std::fill_n(data, words, 0);
    return {data, [](std::uint64_t* dead) { ::operator delete(dead, kCacheLine); }};
  }
  void* data = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (data == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (bytes >= kHugeBytes) madvise(data, bytes, MADV_HUGEPAGE);
#endif
  return {static_cast<std::uint64_t*>(data), [bytes](std::uint64_t* dead) { munmap(dead, bytes); }};
}

}  // namespace

Bits::Bits(std::size_t size) {
  if (size > limits::kPositions) throw Error("a trace can have at most 2^48 positions");
  reserve(size);
  size_ = size;
}

Bits::Bits(std::string_view digits) : Bits(digits.size()) {
  if (digits.find_first_not_of("01") != std::string_view::npos) {
    throw Error(cite(digits) + " is not a string of 0s and 1s");
  }
  for (std::size_t i = 0; i < size_; ++i) set(i, digits[i] == '1');
}

Bits::Bits(std::shared_ptr<std::uint64_t> words, std::size_t size)
    : words_(std::move(words)), size_(size), capacity_(words_for(size)) {}

Bits::Bits(const Bits& other) : Bits(other.size_) {
  std::ranges::copy(other.words(), words_.get());
}

Bits::Bits(Bits&& other) noexcept
    : words_(std::move(other.words_)),
      size_(std::exchange(other.size_, 0)),
      capacity_(std::exchange(other.capacity_, 0)) {}

Bits& Bits::operator=(Bits other) noexcept {
  words_ = std::move(other.words_);
  size_ = other.size_;
  capacity_ = other.capacity_;
  return *this;
}

void Bits::reserve(std::size_t size) {
  if (words_for(size) <= capacity_) return;
  const std::size_t capacity = std::max(words_for(size), 2 * capacity_);
  std::shared_ptr<std::uint64_t> larger = allocate_zeros(capacity);
  std::ranges::copy(words(), larger.get());
  words_ = std::move(larger);
  capacity_ = capacity;
}

void Bits::append(std::span<const std::uint64_t> source, std::size_t first, std::size_t count) {
  reserve(size_ + count);
  for (; count >= 64 && first % 64 == 0; size_ += 64, first += 64, count -= 64) {
    words_.get()[size_ / 64] |= source[first / 64] << (size_ % 64);
    if (size_ % 64 != 0) words_.get()[size_ / 64 + 1] = source[first / 64] >> (64 - size_ % 64);
  }
  while (count > 0) {
    const std::size_t take = std::min({count, 64 - first % 64, 64 - size_ % 64});
    const std::uint64_t piece = (source[first / 64] >> (first % 64)) & (~0ULL >> (64 - take));
    words_.get()[size_ / 64] |= piece << (size_ % 64);
    size_ += take;
    first += take;
    count -= take;
  }
}

std::optional<std::size_t> Bits::first_false() const {
  const auto all = words();
  const auto word = std::ranges::find_if(all, [](std::uint64_t w) { return ~w != 0; });
  if (word == all.end()) return std::nullopt;
  const auto position =
      static_cast<std::size_t>((word - all.begin()) * 64 + std::countr_one(*word));
  return position < size_ ? std::optional(position) : std::nullopt;
}

std::string Bits::to_string() const {
  std::string digits(size_, '0');
  for (std::size_t i = 0; i < size_; ++i) digits[i] = (*this)[i] ? '1' : '0';
  return digits;
}

bool Bits::operator==(const Bits& other) const {
  return size_ == other.size_ && std::ranges::equal(words(), other.words());
}

}  // namespace ltlpath
