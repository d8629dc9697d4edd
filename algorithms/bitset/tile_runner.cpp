// A temporal operator first finds what it offers later tiles, which is the place of its last event
// in this one, and so a search that nearly always ends at once. If there is no event the carry
// crosses the tile, and the result is a constant.
#include "algorithms/bitset/tile_runner.hpp"

#include <algorithm>
#include <utility>

#include "lib/parallel/column.hpp"

namespace ltlpath::bitset {
namespace {

Operand operator!(Operand in) { return {in.words, ~in.flip}; }

bool bit_at(Operand in, std::size_t position) {
  return (((in.words[position / 64] ^ in.flip) >> (position % 64)) & 1U) != 0;
}

}  // namespace

void fill_range(Word* words, std::size_t begin, std::size_t end, bool value) {
  if (begin >= end) return;
  const Word all = value ? ~Word{0} : 0;
  const auto blend = [&](std::size_t i, Word mask) {
    words[i] = (words[i] & ~mask) | (all & mask);
  };
  const std::size_t first = begin / 64;
  const std::size_t last = (end - 1) / 64;
  const Word head = ~Word{0} << (begin % 64);
  const Word tail = ~Word{0} >> (63 - (end - 1) % 64);
  if (first == last) return blend(first, head & tail);
  blend(first, head);
  blend(last, tail);
  kernels().fill(all, last - first - 1, words + first + 1);
}

void TileRunner::prepare(const Program& program, std::size_t properties,
                         std::span<Word* const> columns, std::size_t length,
                         std::size_t tile_words) {
  kernels_ = &kernels();
  columns_ = columns;
  length_ = length;
  // The extra block holds a delay's extra word, and keeps registers off the same cache sets.
  register_words_ = tile_words + kBlockWords;
  spare_ = static_cast<std::uint32_t>(program.registers);
  const std::size_t bits = 64 * register_words_ * (program.registers + 2);
  if (registers_.size() < bits) registers_ = Bits(bits);
  summaries_.assign(properties, {});
}

Word* TileRunner::slot(std::uint32_t index) {
  if (index < Program::kFirstRegister) return columns_[index] + tile_.offset;
  return registers_.words().data() + (index - Program::kFirstRegister) * register_words_;
}

/// The operand, with `value` at the positions past the end of the trace.
Operand TileRunner::with_padding(Ref ref, bool value) {
  if (padding_ == 0) return operand(ref);
  // A register's padding means nothing to its other readers, but a column is not ours to change.
  if (ref.index < Program::kFirstRegister) {
    const std::uint32_t spare = Program::kFirstRegister + spare_;
    kernels_->copy({slot(ref.index), 0}, tile_.words, slot(spare));
    ref.index = spare;
  }
  const std::size_t begin = mirrored_ ? 0 : bits() - padding_;
  fill_range(slot(ref.index), begin, begin + padding_, value != ref.negated);
  return operand(ref);
}

/// A backward pass meets the padding first, and must find nothing there.
Operand TileRunner::temporal_operand(Ref ref, bool before_trace) {
  return backward_ ? with_padding(ref, before_trace) : operand(ref);
}

void TileRunner::run(const Pass& pass, const Tile& tile, Link& link) {
  tile_ = tile;
  backward_ = pass.backward;
  mirrored_ = pass.mirrored;
  descending_ = pass.backward && !pass.mirrored;
  padding_ = std::max(64 * (tile.start + tile.words), length_) - length_;
  const Kernels& k = *kernels_;
  for (const Instruction& instruction : pass.instructions) {
    if (instruction.code == Code::Summarize) {
      summarize(instruction);
      continue;
    }
    Word* const out = slot(instruction.out);
    const auto binary = [&](Kernels::Binary kernel) {
      kernel(slot(instruction.a.index), slot(instruction.b.index), tile.words, out);
    };
    switch (instruction.code) {
      case Code::Zero:
        k.fill(0, tile.words, out);
        break;
      case Code::And:
        binary(k.conjunction);
        break;
      case Code::AndNot:
        binary(k.difference);
        break;
      case Code::Or:
        binary(k.disjunction);
        break;
      case Code::Xor:
        binary(k.exclusive_or);
        break;
      case Code::Since:
        since(instruction, out, link);
        break;
      case Code::Once:
        once(instruction, out, link);
        break;
      case Code::Window:
        window(instruction, out, link);
        break;
      case Code::Delay:
        delay(instruction, out, link);
        break;
      default:
        (mirrored_ ? k.mirror : k.copy)(operand(instruction.a), tile.words, out);
    }
  }
}

void TileRunner::since(const Instruction& instruction, Word* out, Link& link) {
  const Operand left = operand(instruction.a);
  const Operand right = temporal_operand(instruction.b);
  const std::size_t event =
      (descending_ ? kernels_->find_first : kernels_->find_last)(!left, right, tile_.words);
  // Later tiles make larger offers; the lowest bit is the verdict.
  const Word offer =
      event == kNowhere ? 0 : 2 * (tile_.behind + 1) + (bit_at(right, event) ? 1 : 0);
  const bool carry = link.exchange(instruction, offer) % 2 == 1;
  if (event == kNowhere) return kernels_->fill(carry ? ~Word{0} : 0, tile_.words, out);
  (descending_ ? kernels_->until : kernels_->since)(left, right, carry, tile_.words, out);
}

void TileRunner::once(const Instruction& instruction, Word* out, Link& link) {
  const Operand in = temporal_operand(instruction.a);
  const std::size_t event =
      (descending_ ? kernels_->find_last : kernels_->find_first)(in, in, tile_.words);
  const bool carry = link.exchange(instruction, event == kNowhere ? 0 : 1) == 1;
  kernels_->fill(carry != instruction.b.negated ? ~Word{0} : 0, tile_.words, out);
  if (carry || event == kNowhere) return;
  fill_range(out, descending_ ? 0 : event, descending_ ? event + 1 : bits(),
             !instruction.b.negated);
}

void TileRunner::window(const Instruction& instruction, Word* out, Link& link) {
  const Operand in = temporal_operand(instruction.a);
  const std::size_t start = 64 * tile_.behind;
  const std::size_t event = kernels_->find_last(in, in, tile_.words);
  // The offer is where the window of the last 1 ends, counted along the pass.
  const Word covered =
      link.exchange(instruction, event == kNowhere ? 0 : start + event + instruction.amount + 1);
  const std::size_t inherited = std::min(bits(), std::max<std::size_t>(covered, start) - start);
  if (event == kNowhere) {
    kernels_->fill(0, tile_.words, out);
  } else if (inherited < bits()) {
    kernels_->window(in, std::min(instruction.amount, bits()), tile_.words, out);
  }
  fill_range(out, 0, inherited, true);
}

void TileRunner::delay(const Instruction& instruction, Word* out, Link& link) {
  const Word* in = temporal_operand(instruction.a, instruction.b.negated).words;
  const std::size_t whole = instruction.amount / 64;
  const auto shift = static_cast<unsigned>(instruction.amount % 64);
  // Output word i is made of the operand's words i - whole - 1 and i - whole.
  Word* const earlier = slot(Program::kFirstRegister + spare_ + 1);
  const std::size_t borrowed = std::min(whole, tile_.words) + 1;
  link.exchange_words(instruction, tile_, in, {earlier, borrowed});
  earlier[borrowed] = in[0];
  kernels_->funnel(earlier, shift, std::min(borrowed, tile_.words), out);
  if (borrowed < tile_.words) kernels_->funnel(in, shift, tile_.words - borrowed, out + borrowed);
}

void TileRunner::summarize(const Instruction& instruction) {
  PartialSummary& summary = summaries_[instruction.amount];
  const Operand fails = with_padding(!instruction.a, false);
  const Heading at{bits(), mirrored_};
  if (std::cmp_greater(summary.first_false, 64 * tile_.start)) {
    const std::size_t found =
        (mirrored_ ? kernels_->find_last : kernels_->find_first)(fails, fails, tile_.words);
    if (found != kNowhere)
      summary.first_false = static_cast<std::int64_t>(64 * tile_.start + at(found));
  }
  if (64 * tile_.start + bits() >= length_ && bit_at(fails, at(bits() - padding_ - 1))) {
    summary.last_holds = 0;
  }
}

}  // namespace ltlpath::bitset
