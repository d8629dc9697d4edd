// Terms against a plain evaluator that shares no code with the library.
#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

#include "generators/random.hpp"
#include "lib/columns/cells.hpp"
#include "lib/simd/targets.hpp"
#include "tests/unit/reading.hpp"

namespace ltlpath::test {
namespace {

struct Plain {
  std::optional<__int128> integer;
  double real;

  static Plain of(__int128 exact, double otherwise) {
    const bool fits = (exact < 0 ? -exact : exact) >> 64 == 0;
    return fits ? Plain{exact, static_cast<double>(exact)} : Plain{std::nullopt, otherwise};
  }
};

/// By row; empty where it is missing.
using Values = std::vector<std::optional<Plain>>;

std::partial_ordering order(const Plain& a, const Plain& b) {
  if (a.real != b.real || (!a.integer && !b.integer)) return a.real <=> b.real;
  return a.integer.value_or(a.real) <=> b.integer.value_or(b.real);
}

Plain apply(char op, const Plain& a, const Plain& b) {
  const bool exact = a.integer && b.integer && std::abs(a.real * b.real) < 1e30;
  switch (op) {
    case '+':
      return a.integer && b.integer ? Plain::of(*a.integer + *b.integer, a.real + b.real)
                                    : Plain{{}, a.real + b.real};
    case '-':
      return a.integer && b.integer ? Plain::of(*a.integer - *b.integer, a.real - b.real)
                                    : Plain{{}, a.real - b.real};
    case '*':
      return exact ? Plain::of(*a.integer * *b.integer, a.real * b.real)
                   : Plain{{}, a.real * b.real};
    case '/':
      return {{}, a.real / b.real};
    default:
      return std::isnan(b.real) || std::is_lt(order(b, a)) ? b : a;
  }
}

/// A random table of two interleaved traces, and random terms over it with their values.
class Example {
 public:
  explicit Example(std::uint64_t seed) : random_(seed), is_tame_(seed % 2 == 0) {
    for (std::size_t row = 0; row < kRows; ++row) {
      groups_.push_back(random_.below(2));
      csv += std::to_string(groups_.back());
      for (Values& column : columns_) {
        const auto [text, value] = number();
        const bool missing = random_.one_in(9);
        csv += "," + (missing ? "" : text);
        column.push_back(missing ? std::nullopt : std::optional(value));
      }
      csv += "\n";
    }
  }

  std::pair<std::string, Values> term(int depth) {
    if (depth == 0) {
      const std::size_t choice = random_.below(3);
      if (choice < 2) return {choice == 0 ? "x" : "y", columns_[choice]};
      const auto [text, value] = number();
      return {text, Values(kRows, value)};
    }
    const auto [left, a] = term(static_cast<int>(random_.below(depth)));
    const auto [right, b] = term(static_cast<int>(random_.below(depth)));
    const char op = "+-*/mpq"[random_.below(7)];
    Values result(kRows);
    for (std::size_t row = 0; row < kRows; ++row) {
      if (op != 'p' && op != 'q') {
        if (a[row] && b[row]) result[row] = apply(op, a[row].value(), b[row].value());
        continue;
      }
      result[row] = op == 'p' ? a[row] : b[row];
      for (std::size_t before = 0; before < row; ++before) {
        if (groups_[before] == groups_[row]) result[row] = a[before];
      }
    }
    return {op == 'p'   ? "prev(" + left + ")"
            : op == 'q' ? fmt::format("prev({}, {})", left, right)
            : op == 'm' ? fmt::format("min({}, {})", left, right)
                        : fmt::format("({}) {} ({})", left, op, right),
            result};
  }

  static constexpr std::size_t kRows = 70;
  std::string csv = "g,x,y\n";

 private:
  /// Tame ones keep to the vector path.
  std::pair<std::string, Plain> number() {
    if (random_.one_in(3)) {
      const double real =
          std::array{0.5, -2.25, 0.1, 3.0, 0x1p53, 0x1p64, double{NAN}}[random_.below(7)];
      return {std::isnan(real) ? "+nan" : fmt::format("{:.17e}", real), {{}, real}};
    }
    const int bits = is_tame_ ? 1 : std::array{1, 27, 32, 53, 63}[random_.below(5)];
    const __int128 integer =
        ((__int128{1} << bits) + random_.below(4) - 2) * (random_.one_in(3) ? -1 : 1);
    return {fmt::format("{}", integer), Plain::of(integer, 0)};
  }

  Random random_;
  bool is_tame_;
  std::vector<std::size_t> groups_;
  std::array<Values, 2> columns_;
};

TEST(Terms, AgreeWithTheirDefinitionOnEveryInstructionSet) {
  const std::vector<std::string> sets = simd::available();
  std::size_t mixed = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    simd::force(sets[(seed + 1) % sets.size()]);
    Example example(seed);
    const auto [left, a] = example.term(4);
    const auto [right, b] = example.term(2);
    if ((left + right).find_first_of("xy") == std::string::npos) continue;
    const std::size_t relation = seed / 2 % 6;
    std::string expected;
    for (std::size_t row = 0; row < Example::kRows; ++row) {
      const auto o = a[row] && b[row] ? order(a[row].value(), b[row].value())
                                      : std::partial_ordering::unordered;
      const std::array holds{std::is_lt(o),   std::is_lteq(o), std::is_gt(o),
                             std::is_gteq(o), std::is_eq(o),   a[row] && b[row] && !std::is_eq(o)};
      expected += holds[relation] ? '1' : '0';
    }
    const std::string formula = fmt::format(
        "{} {} {}", left, std::array{"<", "<=", ">", ">=", "==", "!="}[relation], right);
    ASSERT_THAT(read(example.csv, formula, {.load = {.missing = Missing::False}, .group_by = "g"}),
                testing::StartsWith(expected))
        << formula << " with seed " << seed;
    if (expected.find("01") != std::string::npos) ++mixed;
  }
  simd::force(sets.back());
  EXPECT_GT(mixed, 300);
}

TEST(Terms, CoverSignsRootsAndText) {
  EXPECT_EQ(read("x\n-9007199254740993\n-4\n4.0\n", "abs(x) == 9007199254740993"), "100");
  EXPECT_EQ(read("x\n-4\n4\n0\n", "isnan(sqrt(-x))"), "010");
  EXPECT_EQ(read("x\n0\n0.0\n", "1 / -x > 0"), "10");
  EXPECT_EQ(read("x,y\n1,nan\nnan,1\n1,2\n", "max(x, y) > 0"), "001");
  EXPECT_EQ(read("s\nidle\ncafé\ncafe\u0301\n", "changed(s) & prev(s, 'none') < 'd'"), "001 010");
  EXPECT_EQ(read("{\"p\":true}\n{\"p\":true}\n{\"p\":false}\n", "stable(p) & p + p == 2"),
            "110 110");
  EXPECT_THAT(read("x\n1\nidle\n", "x + 1 > 0"),
              HasSubstr("line 3, column 1 ('x'): 'idle' is not a number"));
}

TEST(Terms, NestWithoutRecursion) {
  constexpr int kDepth = 100'000;
  std::string sum;
  std::string earlier;
  for (int i = 0; i < kDepth; ++i) {
    sum += "x * 1 + (";
    earlier += "prev(";
  }
  const std::string closing = "x" + std::string(kDepth, ')');
  EXPECT_EQ(read_outcome("x\n1\n2\n", sum + closing + " == 200002", {}), "01");
  EXPECT_EQ(read_outcome("x\n1\n2\n", earlier + closing + " == 1", {}), "11");
}

TEST(Decimals, TakeTheShortPathToTheNearestDouble) {
  Random random(1);
  Dictionary texts;
  for (int i = 0; i < 200'000; ++i) {
    std::string text = random.one_in(2) ? "-" : "";
    const std::size_t digits = 2 + random.below(20);
    for (std::size_t digit = 0; digit < digits; ++digit)
      text += static_cast<char>('0' + random.below(10));
    text.insert(text.size() - 1 - random.below(digits - 1), ".");
    // Halfway between two doubles, and just above.
    if (i < 2) text = i == 0 ? "4503599627370496.5" : "562949953421312.0626";
    const std::string padded = text + std::string(kCellPadding, '7');
    Series column;
    CellType{Use::Number}.append(std::array{Cell(padded.data(), text.size())}, column, texts);
    ASSERT_EQ(column[0].number, std::strtod(text.c_str(), nullptr)) << text;
  }
}

}  // namespace
}  // namespace ltlpath::test
