#include "lib/input/csv/csv_booleans.hpp"

#include <array>

#include "lib/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/input/csv/csv_booleans.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lib/simd/bits-inl.hpp"
#include "lib/simd/bytes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace ltlpath::HWY_NAMESPACE {
namespace {

/// By byte: whether a word starts there, whatever follows it.
struct Spellings {
  std::uint64_t digit = 0;
  std::uint64_t word_true = 0;
  std::uint64_t word_false = 0;
  std::uint64_t one = 0;
};

HWY_INLINE hn::Mask<ByteLanes> letter(const char* at, char lower) {
  return equal(hn::Or(load_bytes(at), hn::Set(ByteLanes(), 0x20)), lower);
}

HWY_INLINE Spellings spellings_in(const char* block) {
  Spellings found;
  for (std::size_t i = 0; i < 64; i += kByteLanes) {
    const char* at = block + i;
    found.digit |= bits_of(equal(hn::Or(load_bytes(at), hn::Set(ByteLanes(), 1)), '1')) << i;
    found.one |= bits_of(equal(load_bytes(at), '1')) << i;
    found.word_true |= bits_of(hn::And(hn::And(letter(at, 't'), letter(at + 1, 'r')),
                                       hn::And(letter(at + 2, 'u'), letter(at + 3, 'e'))))
                       << i;
    found.word_false |= bits_of(hn::And(hn::And(hn::And(letter(at, 'f'), letter(at + 1, 'a')),
                                                hn::And(letter(at + 2, 'l'), letter(at + 3, 's'))),
                                        letter(at + 4, 'e')))
                        << i;
  }
  return found;
}

struct Delimiters {
  std::uint64_t line_feeds = 0;
  std::uint64_t ends = 0;   ///< Those and the separators.
  std::uint64_t stops = 0;  ///< Those and the carriage returns before line feeds.
};

HWY_INLINE Delimiters delimiters_in(const char* block, char separator) {
  Delimiters found;
  for (std::size_t i = 0; i < 64; i += kByteLanes) {
    const auto bytes = load_bytes(block + i);
    const auto ends = hn::Or(equal(bytes, '\n'), equal(bytes, separator));
    found.line_feeds |= bits_of(equal(bytes, '\n')) << i;
    found.ends |= bits_of(ends) << i;
    found.stops |=
        bits_of(hn::Or(ends, hn::And(equal(bytes, '\r'), equal(load_bytes(block + i + 1), '\n'))))
        << i;
  }
  return found;
}

}  // namespace

void classify_cells(std::string_view text, char separator, CellBits& cells) {
  std::uint64_t* const ends_line = cells.ends_line.data();
  std::uint64_t* const is_boolean = cells.is_boolean.data();
  std::uint64_t* const is_true = cells.is_true.data();
  std::array<std::uint64_t, 3> open{};
  std::size_t started = 0;
  std::size_t ended = 0;
  std::uint64_t after_end = 1;
  Delimiters next = delimiters_in(text.data(), separator);
  for (std::size_t base = 0; base < text.size(); base += 64) {
    const Delimiters here = next;
    next = delimiters_in(text.data() + base + 64, separator);
    const Spellings at = spellings_in(text.data() + base);
    const std::uint64_t booleans = (at.digit & (here.stops >> 1U | next.stops << 63U)) |
                                   (at.word_true & (here.stops >> 4U | next.stops << 60U)) |
                                   (at.word_false & (here.stops >> 5U | next.stops << 59U));
    const std::uint64_t inside = first_bytes(text.size() - base);
    const std::uint64_t starts = (here.ends << 1U | after_end) & inside;
    after_end = here.ends >> 63U;
    append(squeeze(here.line_feeds, here.ends & inside), hwy::PopCount(here.ends & inside), ended,
           open[0], ends_line);
    append(squeeze(booleans, starts), hwy::PopCount(starts), started, open[1], is_boolean);
    append(squeeze(at.word_true | at.one, starts), hwy::PopCount(starts), started, open[2],
           is_true);
    ended += hwy::PopCount(here.ends & inside);
    started += hwy::PopCount(starts);
  }
  ends_line[ended / 64] = open[0];
  is_boolean[started / 64] = open[1];
  is_true[started / 64] = open[2];
  cells.count = ended;
}

/// Packs the bits of `values` at first, first + stride, and so on below `count`. False unless
/// `required` has all those bits.
bool take_every(const std::uint64_t* required, const std::uint64_t* values, std::size_t count,
                std::size_t first, std::size_t stride, std::uint64_t* out) {
  std::uint64_t comb = 0;
  for (std::size_t i = 0; i < 64; i += stride) comb |= 1ULL << i;
  std::uint64_t lacking = 0;
  std::uint64_t open = 0;
  std::size_t size = 0;
  for (std::size_t at = first; at < count; at = first + size * stride) {
    const std::uint64_t keep = (comb << at % 64) & first_bytes(count - at / 64 * 64);
    lacking |= keep & ~required[at / 64];
    append(squeeze(values[at / 64], keep), hwy::PopCount(keep), size, open, out);
    size += hwy::PopCount(keep);
  }
  if (size % 64 != 0) out[size / 64] = open;
  return lacking == 0;
}

std::size_t count_ones(const std::uint64_t* words, std::size_t bits) {
  std::size_t ones = 0;
  for (std::size_t i = 0; 64 * i < bits; ++i) ones += hwy::PopCount(words[i]);
  return ones;
}

}  // namespace ltlpath::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ltlpath {

std::optional<std::size_t> BooleanTable::classify(std::string_view text, char separator,
                                                  std::size_t width) {
  if (text.find('"') != std::string_view::npos || text.find('#') != std::string_view::npos)
    return std::nullopt;
  for (auto* words : {&cells_.ends_line, &cells_.is_boolean, &cells_.is_true}) {
    words->resize(std::max(words->size(), text.size() / 64 + 1));
  }
  LTLPATH_SIMD_CHOOSE(classify_cells)(text, separator, cells_);
  width_ = width;
  const std::size_t rows = cells_.count / width;
  const std::uint64_t* ends = cells_.ends_line.data();
  Bits unused(rows);
  const bool regular = rows > 0 && rows * width == cells_.count &&
                       LTLPATH_SIMD_CHOOSE(count_ones)(ends, cells_.count) == rows &&
                       LTLPATH_SIMD_CHOOSE(take_every)(ends, ends, cells_.count, width - 1, width,
                                                       unused.words().data());
  return regular ? std::optional(rows) : std::nullopt;
}

std::optional<Bits> BooleanTable::column(std::size_t field) const {
  Bits values(cells_.count / width_);
  const bool all =
      LTLPATH_SIMD_CHOOSE(take_every)(cells_.is_boolean.data(), cells_.is_true.data(), cells_.count,
                                      field, width_, values.words().data());
  return all ? std::optional(std::move(values)) : std::nullopt;
}

}  // namespace ltlpath
#endif
