#include "lib/columns/envelopes.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace ltlpath {

unsigned bucket_bits(std::size_t length) {
  constexpr unsigned kIndexBits = 11;
  return std::bit_width((length - 1) >> kIndexBits);
}

void Envelope::add(const Series& values, std::size_t first, std::size_t count,
                   std::size_t rows_before) {
  const std::size_t end = rows_before + count;
  for (; bits < bucket_bits(end); ++bits) {
    for (std::size_t i = 0; i < low.size(); i += 2) {
      const std::size_t other = std::min(i + 1, low.size() - 1);
      low[i / 2] = std::min(low[i], low[other]);
      high[i / 2] = std::max(high[i], high[other]);
    }
    low.resize((low.size() + 1) / 2);
    high.resize(low.size());
  }
  low.resize(((end - 1) >> bits) + 1, std::numeric_limits<double>::infinity());
  high.resize(low.size(), -std::numeric_limits<double>::infinity());
  for (std::size_t row = rows_before; row < end;) {
    const std::size_t bucket = row >> bits;
    double least = low[bucket];
    double most = high[bucket];
    // In this order, a NaN changes neither.
    for (const std::size_t stop = std::min(end, (bucket + 1) << bits); row < stop; ++row) {
      least = std::min(least, values.numbers()[first + row - rows_before]);
      most = std::max(most, values.numbers()[first + row - rows_before]);
    }
    low[bucket] = least;
    high[bucket] = most;
  }
}

std::string signal_name(const Predicate& predicate, TermId side) {
  constexpr std::size_t kNameBytes = 200;
  const bool is_numeric = predicate.use == Use::Number || predicate.use == Use::Any;
  if (!is_numeric || predicate.terms[side].op == Term::Op::Number) return {};
  return to_string(predicate.terms, side, kNameBytes);
}

Envelopes::Envelopes(const Selection& selection) {
  constexpr std::size_t kMostSignals = 64;
  for (std::size_t test = 0; test < selection.tests.size(); ++test) {
    const Predicate& predicate = selection.tests[test].predicate;
    for (const TermId side : {predicate.left, predicate.right}) {
      if (envelopes_.size() == kMostSignals) return;
      std::string name = signal_name(predicate, side);
      if (name.empty() || std::ranges::count(envelopes_, name, &Envelope::term) > 0) continue;
      envelopes_.push_back({std::move(name)});
      sources_.emplace_back(test, side);
    }
  }
}

Envelope* Envelopes::find(std::size_t test, TermId term) {
  const auto found = std::ranges::find(sources_, std::pair(test, term));
  return found == sources_.end() ? nullptr : &envelopes_[found - sources_.begin()];
}

}  // namespace ltlpath
