// What a picture needs of the compared terms: their least and greatest values in each of a few
// thousand buckets of rows. No spike is lost, however long the trace.
#pragma once

#include <string>
#include <vector>

#include "lib/columns/selection.hpp"

namespace ltlpath {

/// A bucket has 2^this rows.
unsigned bucket_bits(std::size_t length);

struct Envelope {
  /// Of `count` values from `first`, which come after `rows_before` rows.
  void add(const Series& values, std::size_t first, std::size_t count, std::size_t rows_before);

  std::string term;
  std::vector<double> low = {};  ///< Above `high` where there is no number.
  std::vector<double> high = {};
  unsigned bits = 0;
};

/// Of a side of a numeric comparison that is no plain number. Empty for any other.
std::string signal_name(const Predicate& predicate, TermId side);

class Envelopes {
 public:
  explicit Envelopes(const Selection& selection);

  /// Null unless that term of that test is drawn.
  Envelope* find(std::size_t test, TermId term);
  std::vector<Envelope> finish() { return std::move(envelopes_); }

 private:
  std::vector<Envelope> envelopes_;
  std::vector<std::pair<std::size_t, TermId>> sources_;  // by envelope
};

}  // namespace ltlpath
