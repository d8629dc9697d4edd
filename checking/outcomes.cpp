#include "checking/outcomes.hpp"

namespace ltlpath {
namespace {

std::size_t ones_in(const std::vector<Word>& words) {
  std::size_t ones = 0;
  for (const Word word : words) ones += count_ones(word);
  return ones;
}

}  // namespace

Outcome Outcomes::outcome(std::size_t trace, std::size_t property) const {
  const OfProperty& own = properties[property];
  Outcome result{verdict(trace, property), slab->length(trace),
                 own.bounds.upper.summary.first_false, bit_at(own.vacuous.data(), trace)};
  if (slab->traces() == 1) return result;
  const std::size_t start = slab->start(trace);
  const std::size_t found =
      find_bit(*own.bounds.upper.verdicts, start, start + result.length, false);
  if (found < start + result.length) result.first_false = found - start;
  return result;
}

void Totals::add(const Outcomes& outcomes) {
  traces += outcomes.slab->traces();
  if (!cut_short) cut_short = outcomes.cut_short;
  properties.resize(outcomes.properties.size());
  for (std::size_t i = 0; i < properties.size(); ++i) {
    const Outcomes::OfProperty& more = outcomes.properties[i];
    const std::size_t holding = ones_in(more.holds);
    properties[i].holding += holding;
    properties[i].undecided += ones_in(more.may_hold) - holding;
    properties[i].vacuous += ones_in(more.vacuous);
  }
}

void Totals::add(const Totals& other) {
  traces += other.traces;
  properties.resize(std::max(properties.size(), other.properties.size()));
  for (std::size_t i = 0; i < other.properties.size(); ++i) {
    properties[i].holding += other.properties[i].holding;
    properties[i].undecided += other.properties[i].undecided;
    properties[i].vacuous += other.properties[i].vacuous;
  }
  if (!cut_short) cut_short = other.cut_short;
  bad_files += other.bad_files;
  has_groups = has_groups || other.has_groups;
  if (unused_time.empty()) unused_time = other.unused_time;
  if (absent_group.empty()) absent_group = other.absent_group;
  if (!other.absent_texts) return;
  if (!absent_texts) absent_texts = other.absent_texts;
  std::vector<AbsentText> common;
  for (AbsentText& own : *absent_texts) {
    const auto theirs = std::ranges::find_if(*other.absent_texts, [&](const AbsentText& one) {
      return one.column == own.column && one.text == own.text;
    });
    if (theirs == other.absent_texts->end()) continue;
    for (const std::string& value : theirs->values) own.offer(value);
    common.push_back(std::move(own));
  }
  absent_texts = std::move(common);
}

Verdict Totals::verdict() const {
  bool holds = true;
  bool may_hold = true;
  for (const OfProperty& property : properties) {
    holds = holds && property.holding == traces;
    may_hold = may_hold && property.holding + property.undecided == traces;
  }
  return verdict_of(holds, may_hold);
}

}  // namespace ltlpath
