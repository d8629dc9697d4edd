#include "lib/input/memory/direct.hpp"

#include <array>
#include <atomic>
#include <cmath>
#include <functional>
#include <map>

#include "lib/columns/text_watch.hpp"
#include "lib/columns/vector_compare.hpp"
#include "lib/support/text.hpp"
#include "lib/trace/bit_ranges.hpp"
#include "ltlpath/parallel.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kPieceRows = 1024;

/// A bit for each of `count` elements from `first`, at most kPieceRows. False if it gives up.
using Decider =
    std::function<bool(const ArrayView&, std::size_t first, std::size_t count, Word* words)>;

template <class Holds>
void decide_each(std::size_t count, Word* words, Holds holds) {
  std::array<char, kPieceRows> bytes;
  for (std::size_t i = 0; i < count; ++i) bytes[i] = holds(i) ? 1 : 0;
  std::fill(bytes.begin() + count, bytes.begin() + 64 * words_in(count), 0);
  for (std::size_t w = 0; w < words_in(count); ++w) {
    Word word = 0;
    for (std::size_t i = 0; i < 64; i += 8)
      word |= bits_of_bytes(load_word(&bytes[64 * w + i])) << i;
    words[w] = word;
  }
}

/// The constant that splits floats as their widened() values are split by this one.
double threshold_for_floats(double constant) {
  if (!(std::abs(constant) < std::numeric_limits<float>::max())) return constant;
  const auto nearest = static_cast<float>(constant);
  if (widened(nearest) == constant) return nearest;
  return std::nextafter(double{nearest}, widened(nearest) < constant ? INFINITY : -INFINITY);
}

template <class T>
bool compare_numbers(const ArrayView& view, std::size_t first, std::size_t count,
                     Atom::Relation relation, double constant, Word* words) {
  const std::span<Word> out(words, words_in(count));
  std::array<double, kPieceRows> copy;
  const double* numbers = copy.data();
  const bool is_plain = std::is_same_v<T, double> && view.stride == sizeof(double) &&
                        std::bit_cast<std::uintptr_t>(view.data) % alignof(double) == 0;
  if (is_plain && count % 64 == 0) {
    numbers = reinterpret_cast<const double*>(view.address(first));
  } else {
    for (std::size_t i = 0; i < count; ++i) copy[i] = static_cast<double>(view.at<T>(first + i));
    std::fill(copy.begin() + count, copy.begin() + 64 * out.size(), 0);
  }
  const auto count_where = [&](Atom::Relation other, const double* right, bool is_constant) {
    compare_doubles(numbers, other, right, is_constant, out);
    std::size_t ones = 0;
    for (const Word word : out) ones += count_ones(word);
    return ones;
  };
  using enum Atom::Relation;
  if (std::is_floating_point_v<T> && view.nan_is_missing &&
      count_where(NotEqual, numbers, false) > 0)
    return false;
  // Rounding keeps the order, so a long integer is in doubt only beside a constant as long.
  if (std::is_integral_v<T> && std::abs(constant) >= kExactIntegers) return false;
  if (relation == None) {
    constexpr std::array kTruths{0.0, 1.0};
    const std::size_t zeros = count_where(Equal, kTruths.data(), true);
    return zeros + count_where(Equal, &kTruths[1], true) == 64 * out.size();
  }
  compare_doubles(numbers, relation, &constant, true, out);
  return true;
}

Decider for_numbers(Atom::Relation relation, double constant, bool has_floats) {
  const double for_floats = has_floats ? threshold_for_floats(constant) : 0;
  return [=](const ArrayView& view, std::size_t first, std::size_t count, Word* words) {
    if (view.dictionary) return false;
    const bool is_truth = relation == Atom::Relation::None;
    if (is_truth && view.layout == ArrayView::Layout::Bool) {
      const char* bytes = view.address(first);
      view.stride == 1
          ? decide_each(count, words, [=](std::size_t i) { return bytes[i] != 0; })
          : decide_each(count, words, [&](std::size_t i) { return *view.address(first + i) != 0; });
      return true;
    }
    if (is_truth && view.layout == ArrayView::Layout::Bit) {
      std::array<Word, kPieceRows / 64 + 1> aligned{};
      const std::size_t start = view.first_bit + first;
      std::memcpy(aligned.data(), view.data + start / 8, (start % 8 + count + 7) / 8);
      copy_bits(aligned.data(), start % 8, count, words, 0);
      return true;
    }
    bool decided = false;
    view.visit_numbers([&]<class T>(T) {
      decided = compare_numbers<T>(view, first, count, relation,
                                   std::is_same_v<T, float> ? for_floats : constant, words);
    });
    return decided;
  };
}

/// A first look at each element takes no branch. Only those that pass it are read whole.
class TextFinder {
 public:
  TextFinder(std::string text, const ChunkedArray& column) : text_(std::move(text)) {
    std::size_t widest = 16;
    std::string scratch;
    for (const ArrayView& chunk : column.chunks()) {
      widest = std::max(widest, chunk.width);
      if (!chunk.dictionary || chunk.dictionary->size > chunk.size + kPieceRows) continue;
      std::vector<std::uint8_t>& answers = by_index_[&chunk];
      for (std::size_t i = 0; i < chunk.dictionary->size; ++i) {
        const Cell cell = chunk.dictionary->spell(i, scratch);
        answers.push_back(cell.data() == nullptr ? kUnknown : cell == text_ ? 1 : 0);
      }
      answers.push_back(kUnknown);
    }
    for (const char c : text_) wide_.append({c, 0, 0, 0});
    wide_.resize(std::max(wide_.size(), widest));
    const auto size = static_cast<std::uint32_t>(text_.size());
    view_.assign(reinterpret_cast<const char*>(&size), sizeof size).append(text_).resize(16);
  }

  bool operator()(const ArrayView& view, std::size_t first, std::size_t count, Word* words) const {
    if (view.dictionary) return look_up(view, first, count, words);
    const auto confirm = [&](auto is_equal) {
      for (std::size_t w = 0; w < words_in(count); ++w) {
        for_each_one(words[w], [&](std::size_t bit) {
          if (!is_equal(first + 64 * w + bit)) words[w] ^= Word{1} << bit;
        });
      }
      return true;
    };
    std::string scratch;
    const auto by_offsets = [&]<class Offset>(Offset) {
      decide_each(count, words, [&, size = static_cast<Offset>(text_.size())](std::size_t i) {
        return view.at<Offset>(first + i + 1) - view.at<Offset>(first + i) == size;
      });
      return confirm([&](std::size_t i) {
        return std::equal(text_.begin(), text_.end(), view.heaps[0] + view.at<Offset>(i),
                          std::equal_to<>());
      });
    };
    switch (view.layout) {
      case ArrayView::Layout::Utf8:
        return by_offsets(std::int32_t{});
      case ArrayView::Layout::LargeUtf8:
        return by_offsets(std::int64_t{});
      case ArrayView::Layout::Utf8View:
        decide_each(count, words,
                    [start = view.address(first), head = load_word(view_.data())](std::size_t i) {
                      prefetch_ahead(start + 16 * i);
                      return load_word(start + 16 * i) == head;
                    });
        return text_.size() <= 4 ||
               confirm([&](std::size_t i) { return view.spell(i, scratch) == text_; });
      case ArrayView::Layout::FixedUcs4:
        if (view.width < std::max<std::size_t>(8, 4 * text_.size())) return false;
        return find_wide(view, first, count, words);
      default:
        return false;
    }
  }

 private:
  static constexpr std::uint8_t kUnknown = 2;

  /// Elements are too wide for the cache to serve a second look, so the first compares all.
  bool find_wide(const ArrayView& view, std::size_t first, std::size_t count, Word* words) const {
    const std::size_t size = std::min(view.width, 4 * text_.size() + 4);
    const char* const wanted = wide_.data();
    decide_each(count, words,
                [=, start = view.address(first), stride = view.stride](std::ptrdiff_t i) {
                  const char* const element = start + i * stride;
                  prefetch_ahead(element);
                  Word differences = load_word(element + size - 8) ^ load_word(wanted + size - 8);
                  for (std::size_t at = 0; at + 8 < size; at += 8)
                    differences |= load_word(element + at) ^ load_word(wanted + at);
                  return differences == 0;
                });
    return true;
  }

  bool look_up(const ArrayView& view, std::size_t first, std::size_t count, Word* words) const {
    const auto found = by_index_.find(&view);
    if (found == by_index_.end()) return false;
    const std::vector<std::uint8_t>& answers = found->second;
    unsigned all = 0;
    view.visit_numbers([&]<class T>(T) {
      if constexpr (std::is_integral_v<T>) {
        decide_each(count, words, [&, last = answers.size() - 1](std::size_t i) {
          const auto index = static_cast<std::size_t>(+view.at<T>(first + i));
          all |= answers[std::min(index, last)];
          return answers[std::min(index, last)] != 0;
        });
      }
    });
    return (all & kUnknown) == 0;
  }

  std::string text_;
  std::string wide_;  // in UCS-4, padded
  std::string view_;  // as Arrow's view of it starts
  std::map<const ArrayView*, std::vector<std::uint8_t>> by_index_;
};

std::optional<Bits> decide_all(const ChunkedArray& column, const Decider& decide, bool negated) {
  Bits values(column.size());
  Word* const target = values.words().data();
  std::atomic<bool> gave_up = false;
  const auto decide_rows = [&](std::size_t index) {
    const std::size_t first = index * kPieceRows;
    if (gave_up.load(std::memory_order_relaxed)) return;
    column.for_each_piece(
        first, std::min(kPieceRows, column.size() - first),
        [&](const ArrayView& view, std::size_t start, std::size_t count, std::size_t before) {
          std::array<Word, kPieceRows / 64> words{};
          if (!decide(view, start, count, words.data())) gave_up = true;
          for (Word& word : words) word ^= word_of(negated);
          if (count == kPieceRows) return void(std::ranges::copy(words, target + first / 64));
          copy_bits(words.data(), 0, count, target, first + before);
        });
  };
  constexpr std::size_t kWeight = 64;  // Threads are worth it from 128 pieces on.
  parallel::for_each((column.size() + kPieceRows - 1) / kPieceRows, decide_rows, kWeight);
  return gave_up ? std::nullopt : std::optional(std::move(values));
}

}  // namespace

bool is_simple(const Selection::Test& test) {
  const auto is_only = [](const Selection::Side& side, Term::Op op) {
    return side.steps.size() == 1 && side.steps[0].op == op;
  };
  if (const std::string* text = text_sought(test)) {
    // Bytes decide only where no other spelling composes to the text, as the Kelvin sign does to K.
    return !text->empty() && is_ascii(*text) &&
           text->find_first_of(std::string_view("K;`\0", 4)) == std::string::npos;
  }
  const Use use = test.predicate.use;
  return is_only(test.left, Term::Op::Column) &&
         (use == Use::Boolean || (use == Use::Number && is_only(test.right, Term::Op::Number)));
}

std::optional<Bits> decide_directly(const Selection& selection, const Selection::Test& test,
                                    const ChunkedArray& column) {
  bool has_floats = false;
  for (const ArrayView& chunk : column.chunks()) {
    if (chunk.validity != nullptr || chunk.meaning != ArrayView::Meaning::Plain)
      return std::nullopt;
    has_floats = has_floats || chunk.layout == ArrayView::Layout::Float32;
  }
  const Atom::Relation relation = test.predicate.relation;
  if (const std::string* text = text_sought(test)) {
    const TextFinder finder(*text, column);
    return decide_all(column, std::cref(finder), relation == Atom::Relation::NotEqual);
  }
  Value constant{0, 0, Value::kInteger};
  if (relation != Atom::Relation::None)
    constant = selection.constants[test.right.steps[0].index].value;
  if ((constant.kind & (Value::kReal | Value::kInteger)) == 0) return std::nullopt;
  return decide_all(column, for_numbers(relation, constant.number, has_floats), false);
}

}  // namespace ltlpath
