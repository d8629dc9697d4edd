#include "lib/input/bytes/find_bytes.hpp"

#include <array>
#include <bit>

#include "lib/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/input/bytes/find_bytes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lib/simd/bytes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace ltlpath::HWY_NAMESPACE {
namespace {

/// Writes in groups, up to 16 past the last offset, since a branch per offset would be
/// mispredicted.
template <int kGroup>
HWY_INLINE std::int32_t* write_offsets(std::uint64_t bits, std::size_t base, std::int32_t* out) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  if constexpr (kGroup > 2) {
    const hn::FixedTag<std::int32_t, 16> lanes;
    auto offsets = hn::Iota(lanes, 0) + hn::Set(lanes, static_cast<std::int32_t>(base));
    for (int i = 0; i < 4; ++i, bits >>= 16U, offsets += hn::Set(lanes, 16)) {
      const auto part = static_cast<std::uint16_t>(bits);
      hn::StoreU(hn::CompressBits(offsets, reinterpret_cast<const std::uint8_t*>(&part)), lanes,
                 out);
      out += hwy::PopCount(part);
    }
    return out;
  }
#endif
  std::int32_t* const end = out + hwy::PopCount(bits);
  do {
    for (int i = 0; i < kGroup; ++i, bits &= bits - 1)
      *out++ = static_cast<std::int32_t>(base) + std::countr_zero(bits);
  } while (out < end);
  return end;
}

/// Bit i is the xor of bits 0 to i: for quotes, whether byte i opens or stands inside them.
HWY_INLINE std::uint64_t prefix_xor(std::uint64_t bits) {
  for (unsigned shift = 1; shift < 64; shift *= 2) bits ^= bits << shift;
  return bits;
}

HWY_INLINE std::uint64_t white_space(const char* block) {
  std::uint64_t all = 0;
  for (std::size_t i = 0; i < 64; i += kByteLanes) {
    const auto bytes = load_bytes(block + i);
    const auto past_tab = hn::Sub(bytes, hn::Set(ByteLanes(), '\t'));
    const auto is_control = equal(hn::SaturatedSub(past_tab, hn::Set(ByteLanes(), '\r' - '\t')), 0);
    all |= bits_of(hn::Or(is_control, equal(bytes, ' '))) << i;
  }
  return all;
}

}  // namespace

ByteFinder::Found find_line_ends(std::string_view text, std::int32_t* const first) {
  std::int32_t* out = first;
  *out++ = -1;
  std::size_t base = 0;
  for (; base + 64 <= text.size(); base += 64)
    out = write_offsets<2>(matches(text.data() + base, '\n'), base, out);
  out = write_offsets<2>(matches(text.data() + base, '\n') & first_bytes(text.size() - base), base,
                         out);
  return {{first, out}, static_cast<std::size_t>(out - first - 1)};
}

ByteFinder::Found find_cell_ends(std::string_view text, char separator, std::int32_t* const first) {
  std::int32_t* out = first;
  *out++ = -1;
  const std::uint64_t in_runs = separator == ' ' ? ~std::uint64_t{0} : 0;
  std::size_t lines = 0;
  std::uint64_t wrong = 0;
  // Of the byte before the block:
  std::uint64_t was_quoted = 0;
  std::uint64_t was_end = 1;
  for (std::size_t base = 0; base < text.size(); base += 64) {
    const std::uint64_t inside = first_bytes(text.size() - base);
    const std::uint64_t quotes = matches(text.data() + base, '"') & inside;
    const std::uint64_t line_feeds = matches(text.data() + base, '\n') & inside;
    std::uint64_t separators = matches(text.data() + base, separator) & inside;
    if ((quotes | was_quoted) != 0) {
      const std::uint64_t quoted = prefix_xor(quotes) ^ -was_quoted;
      separators &= ~quoted;
      const std::uint64_t before = base > 0 && text[base - 1] == '"' ? 1 : was_end;
      const std::uint64_t may_open = (separators | line_feeds | quotes) << 1U | before;
      wrong |= quoted & (line_feeds | (quotes & ~may_open));
      was_quoted = quoted >> 63U;
    }
    const std::uint64_t after_end = (separators | line_feeds) << 1U | was_end;
    was_end = (separators | line_feeds) >> 63U;
    lines += hwy::PopCount(line_feeds);
    out = write_offsets<10>(line_feeds | (separators & ~(after_end & in_runs)), base, out);
  }
  return wrong == 0 ? ByteFinder::Found{{first, out}, lines} : ByteFinder::Found{};
}

ByteFinder::Found find_word_edges(std::string_view text, std::int32_t* const first) {
  std::int32_t* out = first;
  std::size_t lines = 0;
  std::uint64_t was_space = 1;
  for (std::size_t base = 0; base < text.size(); base += 64) {
    const std::uint64_t inside = first_bytes(text.size() - base);
    const std::uint64_t spaces = white_space(text.data() + base);
    lines += hwy::PopCount(matches(text.data() + base, '\n') & inside);
    out = write_offsets<12>((spaces ^ (spaces << 1U | was_space)) & inside, base, out);
    was_space = spaces >> 63U;
  }
  return {{first, out}, lines};
}

}  // namespace ltlpath::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ltlpath {

std::int32_t* ByteFinder::room_for(std::string_view text) {
  constexpr std::size_t kOvershoot = 32;
  if (offsets_.size() < text.size() + kOvershoot)
    offsets_ = parallel::Buffer<std::int32_t>(2 * text.size() + kOvershoot);
  return offsets_.data();
}

ByteFinder::Found ByteFinder::line_ends(std::string_view text) {
  return LTLPATH_SIMD_CHOOSE(find_line_ends)(text, room_for(text));
}

ByteFinder::Found ByteFinder::cell_ends(std::string_view text, char separator) {
  return LTLPATH_SIMD_CHOOSE(find_cell_ends)(text, separator, room_for(text));
}

ByteFinder::Found ByteFinder::word_edges(std::string_view text) {
  return LTLPATH_SIMD_CHOOSE(find_word_edges)(text, room_for(text));
}

}  // namespace ltlpath
#endif
