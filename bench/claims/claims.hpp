// The paper's claims, each with a criterion that the results can fail. No criterion uses a time.
#pragma once

#include "bench/harness/table.hpp"

namespace ltlpath::bench {

struct Claim {
  std::string id;
  std::string statement;
  std::string criterion;
  std::string measured;
  bool reproduced = false;
};

/// By experiment.
using Results = std::map<std::string, std::vector<Row>>;

struct Judgement {
  std::vector<Claim> claims;  ///< Those whose experiment is among the results.
  std::vector<Row> fits;      ///< A row per point of every fit that a claim made.
};

Judgement judge(const Results& results);

/// Judges the built-in experiments that `directory` has, and writes the derived tables beside them.
std::vector<Claim> write_claims(const std::string& directory);

}  // namespace ltlpath::bench
