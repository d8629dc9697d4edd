// A cell's first byte says which spelling it must be; one masked comparison of a word checks it.
#include "lib/trace/csv_booleans.hpp"

#include <array>
#include <cstring>
#include <string_view>

namespace ltlpath {
namespace {

struct Spelling {
  std::uint64_t word = 1;  // With no bits that matter, nothing equals this.
  std::uint64_t matters = 0;
  std::uint64_t distance = 0;  // between the separators around it
  std::uint64_t value = 0;
};

constexpr std::array<Spelling, 256> kByFirstByte = [] {
  constexpr std::uint64_t kCaseBit = 0x20;
  std::array<Spelling, 256> table{};
  for (const std::string_view text : {"0", "1", "FALSE", "TRUE"}) {
    const bool letters = text.size() > 1;
    Spelling spelling{0, 0, text.size() + 1, text == "1" || text == "TRUE" ? 1U : 0U};
    for (std::size_t i = 0; i < text.size(); ++i) {
      spelling.word |= static_cast<std::uint64_t>(text[i]) << (8 * i);
      spelling.matters |= (letters ? 0xFF ^ kCaseBit : 0xFF) << (8 * i);
    }
    table[spelling.word & 0xFFU] = spelling;
    if (letters) table[(spelling.word & 0xFFU) | kCaseBit] = spelling;
  }
  return table;
}();

}  // namespace

std::optional<std::uint64_t> pack_booleans(const char* text, const std::int32_t* ends,
                                           std::size_t stride, std::size_t rows, int cut) {
  std::uint64_t values = 0;
  std::uint64_t wrong = 0;
  for (std::size_t at = rows * stride; at > 0;) {
    at -= stride;
    std::uint64_t word = 0;
    std::memcpy(&word, text + ends[at] + 1, sizeof word);
    const Spelling& spelling = kByFirstByte[word & 0xFFU];
    wrong |= ((word & spelling.matters) ^ spelling.word) |
             (static_cast<std::uint32_t>(ends[at + 1] - ends[at] - cut) ^ spelling.distance);
    values = 2 * values + spelling.value;
  }
  return wrong == 0 ? std::optional(values) : std::nullopt;
}

}  // namespace ltlpath
