// A temporal operator first finds what it offers later tiles, which is the place of its last event
// in this one, and so a search that nearly always ends at once. If there is no event the carry
// crosses the tile, and the result is a constant. A register then only points to a tile of that
// constant, and its readers skip their work.
#include "algorithms/bitset/tile_runner.hpp"

#include <algorithm>
#include <utility>

#include "lib/parallel/column.hpp"
#include "lib/trace/bit_ranges.hpp"

namespace ltlpath::bitset {
namespace {

Operand operator!(Operand in) { return {in.words, ~in.flip}; }

Logic logic_of(Code code) {
  return code == Code::And      ? Logic::And
         : code == Code::AndNot ? Logic::AndNot
         : code == Code::Or     ? Logic::Or
                                : Logic::Xor;
}

bool bit_at(Operand in, std::size_t position) {
  return bit_of(in.words[position / 64] ^ in.flip, position);
}

}  // namespace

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
  if (zeros_.words().size() < tile_words) {
    zeros_ = ones_ = Bits(64 * tile_words);
    std::ranges::fill(ones_.words(), kAllOnes);
  }
  contents_.resize(program.registers);
  summaries_.assign(properties, {});
}

Word* TileRunner::storage(std::uint32_t slot) {
  if (slot < Program::kFirstRegister) return columns_[slot] + tile_.offset;
  return registers_.words().data() + (slot - Program::kFirstRegister) * register_words_;
}

Operand TileRunner::operand(Ref ref) {
  return {ref.index < Program::kFirstRegister ? storage(ref.index)
                                              : contents_[ref.index - Program::kFirstRegister],
          word_of(ref.negated)};
}

std::optional<bool> TileRunner::constant(Operand in) const {
  if (in.words == zeros_.words().data()) return in.flip != 0;
  if (in.words == ones_.words().data()) return in.flip == 0;
  return std::nullopt;
}

Word* TileRunner::output(const Instruction& instruction) {
  Word* const words = storage(instruction.out);
  if (instruction.out >= Program::kFirstRegister)
    contents_[instruction.out - Program::kFirstRegister] = words;
  return words;
}

void TileRunner::output_constant(const Instruction& instruction, bool value) {
  if (instruction.out < Program::kFirstRegister)
    return kernels_->fill(word_of(value), tile_.words, output(instruction));
  contents_[instruction.out - Program::kFirstRegister] = (value ? ones_ : zeros_).words().data();
}

/// The operand, with `value` at the positions past the end of the trace.
Operand TileRunner::with_padding(Ref ref, bool value) {
  const Operand in = operand(ref);
  if (padding_ == 0 || constant(in) == value) return in;
  // A register's padding means nothing to its other readers, but the rest is not ours to change.
  const bool is_ours = ref.index >= Program::kFirstRegister && !constant(in).has_value();
  Word* const words = storage(is_ours ? ref.index : Program::kFirstRegister + spare_);
  if (!is_ours) kernels_->copy({in.words, 0}, tile_.words, words);
  const std::size_t begin = mirrored_ ? 0 : bits() - padding_;
  fill_range(words, begin, begin + padding_, value != ref.negated);
  return {words, in.flip};
}

/// The first, or last, position at which either holds.
std::size_t TileRunner::find(bool last, Operand a, Operand b) const {
  if (constant(a) == false && constant(b) == false) return kNowhere;
  return (last ? kernels_->find_last : kernels_->find_first)(a, b, tile_.words);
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
  for (auto next = pass.instructions.begin(); next != pass.instructions.end();) {
    const Instruction& instruction = *next++;
    if (instruction.feeds_next && boolean_pair(instruction, *next)) {
      ++next;
      continue;
    }
    switch (instruction.code) {
      case Code::Zero:
        output_constant(instruction, false);
        break;
      case Code::And:
      case Code::AndNot:
      case Code::Or:
      case Code::Xor:
        boolean(instruction);
        break;
      case Code::Since:
        since(instruction, link);
        break;
      case Code::Once:
        once(instruction, link);
        break;
      case Code::Window:
        window(instruction, link);
        break;
      case Code::Delay:
        delay(instruction, link);
        break;
      case Code::Summarize:
        summarize(instruction);
        break;
      default:
        move(instruction, operand(instruction.a), mirrored_ ? kernels_->mirror : kernels_->copy);
    }
  }
}

void TileRunner::move(const Instruction& instruction, Operand in, Kernels::Unary kernel) {
  if (const std::optional<bool> value = constant(in)) return output_constant(instruction, *value);
  kernel(in, tile_.words, output(instruction));
}

void TileRunner::boolean(const Instruction& instruction) {
  const Code code = instruction.code;
  Operand a = operand(instruction.a);
  Operand b = operand(instruction.b);
  if (!constant(a).has_value() && !constant(b).has_value())
    return kernels_->binary(logic_of(code), a.words, b.words, tile_.words, output(instruction));
  if (code == Code::AndNot) b = !b;
  if (!constant(a).has_value()) std::swap(a, b);
  const bool known = constant(a) == true;
  if (code == Code::Xor) return move(instruction, known ? !b : b, kernels_->copy);
  move(instruction, known == (code == Code::Or) ? a : b, kernels_->copy);
}

bool TileRunner::boolean_pair(const Instruction& inner, const Instruction& outer) {
  const bool is_left = outer.a.index == inner.out;
  const std::array in{operand(inner.a), operand(inner.b), operand(is_left ? outer.b : outer.a)};
  if (std::ranges::any_of(in, [&](Operand one) { return constant(one).has_value(); })) return false;
  const Logic logic = outer.code == Code::AndNot && !is_left ? Logic::NotAnd : logic_of(outer.code);
  kernels_->ternary(logic_of(inner.code), logic, in[0].words, in[1].words, in[2].words, tile_.words,
                    output(outer));
  return true;
}

void TileRunner::since(const Instruction& instruction, Link& link) {
  const Operand left = operand(instruction.a);
  const Operand right = temporal_operand(instruction.b);
  const std::size_t event = find(!descending_, !left, right);
  // Later tiles make larger offers; the lowest bit is the verdict.
  const Word offer =
      event == kNowhere ? 0 : 2 * (tile_.behind + 1) + (bit_at(right, event) ? 1 : 0);
  const bool carry = link.exchange(instruction, offer) % 2 == 1;
  if (event == kNowhere) return output_constant(instruction, carry);
  if (constant(right) == true || (constant(right) == false && !carry))
    return output_constant(instruction, constant(right) == true);
  (descending_ ? kernels_->until : kernels_->since)(left, right, carry, tile_.words,
                                                    output(instruction));
}

void TileRunner::once(const Instruction& instruction, Link& link) {
  const Operand in = temporal_operand(instruction.a);
  const std::size_t event = find(descending_, in, in);
  const bool carry = link.exchange(instruction, event == kNowhere ? 0 : 1) == 1;
  const bool negated = instruction.b.negated;
  if (carry || event == kNowhere) return output_constant(instruction, carry != negated);
  Word* const out = output(instruction);
  kernels_->fill(word_of(negated), tile_.words, out);
  fill_range(out, descending_ ? 0 : event, descending_ ? event + 1 : bits(), !negated);
}

void TileRunner::window(const Instruction& instruction, Link& link) {
  const Operand in = temporal_operand(instruction.a);
  const std::size_t start = 64 * tile_.behind;
  const std::size_t event = find(true, in, in);
  // The offer is where the window of the last 1 ends, counted along the pass.
  const Word covered =
      link.exchange(instruction, event == kNowhere ? 0 : start + event + instruction.amount + 1);
  const std::size_t inherited = std::min(bits(), std::max<std::size_t>(covered, start) - start);
  if (inherited == bits() || constant(in) == true) return output_constant(instruction, true);
  if (inherited == 0 && event == kNowhere) return output_constant(instruction, false);
  Word* const out = output(instruction);
  if (event == kNowhere) {
    kernels_->fill(0, tile_.words, out);
  } else {
    kernels_->window(in, std::min(instruction.amount, bits()), tile_.words, out);
  }
  fill_range(out, 0, inherited, true);
}

void TileRunner::delay(const Instruction& instruction, Link& link) {
  const Operand in = temporal_operand(instruction.a, instruction.b.negated);
  const std::size_t whole = instruction.amount / 64;
  const auto shift = static_cast<unsigned>(instruction.amount % 64);
  // Output word i is made of the operand's words i - whole - 1 and i - whole.
  Word* const earlier = storage(Program::kFirstRegister + spare_ + 1);
  const std::size_t borrowed = std::min(whole, tile_.words) + 1;
  link.exchange_words(instruction, tile_, in.words, {earlier, borrowed});
  earlier[borrowed] = in.words[0];
  if (constant(in).has_value() && std::equal(earlier, earlier + borrowed, earlier + 1))
    return output_constant(instruction, in.words[0] != 0);
  Word* const out = output(instruction);
  kernels_->funnel(earlier, shift, std::min(borrowed, tile_.words), out);
  if (borrowed < tile_.words)
    kernels_->funnel(in.words, shift, tile_.words - borrowed, out + borrowed);
}

void TileRunner::summarize(const Instruction& instruction) {
  PartialSummary& summary = summaries_[instruction.amount];
  const Operand fails = with_padding(!instruction.a, false);
  const Heading at{bits(), mirrored_};
  if (std::cmp_greater(summary.first_false, 64 * tile_.start)) {
    const std::size_t found = find(mirrored_, fails, fails);
    if (found != kNowhere)
      summary.first_false = static_cast<std::int64_t>(64 * tile_.start + at(found));
  }
  if (64 * tile_.start + bits() >= length_ && bit_at(fails, at(bits() - padding_ - 1))) {
    summary.last_holds = 0;
  }
}

}  // namespace ltlpath::bitset
