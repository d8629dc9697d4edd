#include "algorithms/bitset/program.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

namespace ltlpath::bitset {
namespace {

constexpr std::uint32_t kUnset = std::numeric_limits<std::uint32_t>::max();

/// The stages by which an operand must be ahead of a term that reads it.
std::uint32_t wait(const std::vector<Term>& terms, std::size_t term, std::uint32_t operand) {
  return terms[term].code == Code::TimeWindow && terms[operand].code != Code::Input ? 1 : 0;
}

/// Stages alternate in direction. A temporal term runs in the first that its operands allow, so
/// that passes are few. A term of atoms alone runs where it is first read, and needs no column.
struct Schedule {
  Schedule(const Terms& source, bool backward_first)
      : starts_backward(backward_first),
        stages(source.terms.size()),
        last_stages(source.terms.size(), kUnset) {
    const std::vector<Term>& terms = source.terms;
    std::vector<bool> timeless(terms.size());
    for (std::size_t i = 0; i < terms.size(); ++i) {
      timeless[i] = !is_temporal(terms[i].code) && terms[i].code != Code::TimeWindow;
      terms[i].for_each_operand([&](std::uint32_t operand) {
        stages[i] = std::max(stages[i], stages[operand] + wait(terms, i, operand));
        if (!timeless[operand]) timeless[i] = false;
      });
      if (is_temporal(terms[i].code) && is_backward(stages[i]) != terms[i].backward) ++stages[i];
    }
    std::vector<std::uint32_t> first_read(terms.size(), kUnset);
    for (const Ref root : source.roots) last_stages[root.index] = 0;
    for (std::size_t i = terms.size(); i-- > 0;) {
      if (!is_used(i)) continue;
      if (timeless[i] && first_read[i] != kUnset) stages[i] = first_read[i];
      terms[i].for_each_operand([&](std::uint32_t operand) {
        first_read[operand] = std::min(first_read[operand], stages[i] - wait(terms, i, operand));
        last_stages[operand] = std::max(is_used(operand) ? last_stages[operand] : 0, stages[i]);
      });
      if (terms[i].code != Code::Input && outlives_stage(i)) ++stored;
      count = std::max(count, stages[i] + 1);
    }
  }

  [[nodiscard]] bool is_backward(std::uint32_t stage) const {
    return (stage % 2 == 0) == starts_backward;
  }
  [[nodiscard]] bool is_used(std::size_t term) const { return last_stages[term] != kUnset; }
  [[nodiscard]] bool outlives_stage(std::size_t term) const {
    return last_stages[term] > stages[term];
  }

  bool starts_backward;
  std::vector<std::uint32_t> stages;       // by term
  std::vector<std::uint32_t> last_stages;  // by term: the last that reads it
  std::uint32_t count = 0;
  std::size_t stored = 0;
};

class SlotPool {
 public:
  explicit SlotPool(std::size_t first) : first_(static_cast<std::uint32_t>(first)) {}

  std::uint32_t take() {
    if (free_.empty()) return first_ + size_++;
    const std::uint32_t slot = free_.back();
    free_.pop_back();
    return slot;
  }
  void release(std::uint32_t slot) { free_.push_back(slot); }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  std::uint32_t first_;
  std::uint32_t size_ = 0;
  std::vector<std::uint32_t> free_;
};

class Compiler {
 public:
  Compiler(const Terms& source, const Schedule& schedule, Output output)
      : terms_(source.terms),
        roots_(source.roots),
        schedule_(schedule),
        program_{.passes = {},
                 .atoms = source.atoms,
                 .verdicts = output == Output::Verdicts ? source.roots.size() : 0},
        temporaries_(program_.atoms + program_.verdicts),
        columns_(terms_.size(), kUnset),
        slots_(terms_.size(), kUnset),
        reads_left_(terms_.size()) {
    for (std::size_t i = 0; i < roots_.size(); ++i) properties_.emplace(roots_[i].index, i);
  }

  Program run() {
    std::vector<std::vector<std::uint32_t>> members(schedule_.count);
    std::vector<std::vector<std::uint32_t>> expiring(schedule_.count);
    for (std::uint32_t i = 0; i < terms_.size(); ++i) {
      if (!schedule_.is_used(i)) continue;
      const bool input = terms_[i].code == Code::Input;
      if (input) columns_[i] = static_cast<std::uint32_t>(terms_[i].amount);
      if (!input || properties_.contains(i)) members[schedule_.stages[i]].push_back(i);
      if (terms_[i].code == Code::TimeWindow || (!input && schedule_.outlives_stage(i))) {
        expiring[std::max(schedule_.stages[i], schedule_.last_stages[i])].push_back(i);
      }
    }
    for (std::uint32_t stage = 0; stage < schedule_.count; ++stage) {
      if (!members[stage].empty()) compile_pass(members[stage], schedule_.is_backward(stage));
      for (const std::uint32_t term : expiring[stage]) temporaries_.release(columns_[term]);
    }
    program_.temporaries = temporaries_.size();
    program_.registers = registers_.size();
    return std::move(program_);
  }

 private:
  Pass& pass() { return program_.passes.back(); }

  /// The until kernel reverses its own operands, which pays if there is just one until.
  [[nodiscard]] bool needs_mirror(const std::vector<std::uint32_t>& members) const {
    int untils = 0;
    for (const std::uint32_t i : members) {
      if (terms_[i].code == Code::Window || terms_[i].code == Code::Delay) return true;
      if (terms_[i].code == Code::Since) ++untils;
    }
    return untils > 1;
  }

  void compile_pass(const std::vector<std::uint32_t>& members, bool backward) {
    program_.passes.push_back({backward, backward && needs_mirror(members), {}});
    for (const std::uint32_t i : members) {
      ++reads_left_[i];
      if (terms_[i].code == Code::TimeWindow) {
        Instruction& window = pass().time_windows.emplace_back(Instruction{terms_[i]});
        window.a.index = columns_[window.a.index];
        window.out = columns_[i] = temporaries_.take();
      } else {
        terms_[i].for_each_operand([&](std::uint32_t operand) { ++reads_left_[operand]; });
      }
    }
    for (const std::uint32_t i : members) {
      if (terms_[i].code != Code::Input && terms_[i].code != Code::TimeWindow) compute(i);
      deliver(i);
      finish_read(i);
    }
  }

  void compute(std::uint32_t i) {
    Instruction instruction{terms_[i]};
    if (operand_count(instruction.code) >= 1) instruction.a.index = slot_of(terms_[i].a.index);
    if (operand_count(instruction.code) == 2) instruction.b.index = slot_of(terms_[i].b.index);
    if (is_temporal(instruction.code))
      instruction.carry = static_cast<std::uint32_t>(pass().carries++);
    if (schedule_.outlives_stage(i)) columns_[i] = temporaries_.take();

    // Unless it has to be mirrored or negated first, a result goes straight to its column.
    std::uint32_t direct = columns_[i];
    const auto property = properties_.find(i);
    if (direct == kUnset && program_.verdicts > 0 && property != properties_.end() &&
        !roots_[property->second].negated) {
      direct = verdict_slot(property->second);
    }
    slots_[i] = instruction.out = pass().mirrored || direct == kUnset ? registers_.take() : direct;
    if (is_boolean(instruction.code)) mark_feeder(terms_[i]);
    pass().instructions.push_back(instruction);
    terms_[i].for_each_operand([&](std::uint32_t operand) { finish_read(operand); });
    if (columns_[i] != kUnset) store({slots_[i]}, columns_[i]);
  }

  void mark_feeder(const Term& reader) {
    if (pass().instructions.empty()) return;
    Instruction& last = pass().instructions.back();
    if (!is_boolean(last.code) || last.out < Program::kFirstRegister) return;
    reader.for_each_operand([&](std::uint32_t operand) {
      if (slots_[operand] == last.out && reads_left_[operand] == 1) last.feeds_next = true;
    });
  }

  void deliver(std::uint32_t i) {
    for (auto [entry, end] = properties_.equal_range(i); entry != end; ++entry) {
      const Ref value{slot_of(i), roots_[entry->second].negated};
      if (program_.verdicts > 0) {
        store(value, verdict_slot(entry->second));
      } else {
        pass().instructions.push_back({{Code::Summarize, value, {}, entry->second}});
      }
    }
  }

  void store(Ref value, std::uint32_t column) {
    if (value.index != column) pass().instructions.push_back({{Code::Store, value}, column});
  }

  std::uint32_t slot_of(std::uint32_t term) {
    if (slots_[term] != kUnset) return slots_[term];
    if (!pass().mirrored) return columns_[term];
    slots_[term] = registers_.take();
    pass().instructions.push_back({{Code::Load, {columns_[term]}}, slots_[term]});
    return slots_[term];
  }

  void finish_read(std::uint32_t term) {
    if (--reads_left_[term] > 0) return;
    const std::uint32_t slot = std::exchange(slots_[term], kUnset);
    if (slot != kUnset && slot >= Program::kFirstRegister) registers_.release(slot);
  }

  [[nodiscard]] std::uint32_t verdict_slot(std::size_t property) const {
    return static_cast<std::uint32_t>(program_.atoms + property);
  }

  const std::vector<Term>& terms_;
  const std::vector<Ref>& roots_;
  const Schedule& schedule_;
  Program program_;
  SlotPool temporaries_;
  SlotPool registers_{Program::kFirstRegister};
  std::multimap<std::uint32_t, std::size_t> properties_;  // by root
  // By term:
  std::vector<std::uint32_t> columns_;     // where later passes find it
  std::vector<std::uint32_t> slots_;       // where this pass finds it
  std::vector<std::uint32_t> reads_left_;  // in this pass
};

}  // namespace

Program compile(const Terms& terms, Output output) {
  const Schedule forward(terms, false);
  const Schedule backward(terms, true);
  const bool prefer_backward =
      std::pair(backward.stored, backward.count) < std::pair(forward.stored, forward.count);
  return Compiler(terms, prefer_backward ? backward : forward, output).run();
}

}  // namespace ltlpath::bitset
