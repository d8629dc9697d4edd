// Claims, each with its source and a criterion that the results can fail. No criterion uses a time.
#pragma once

#include "bench/harness/table.hpp"

namespace ltlpath::bench {

enum class Source : std::uint8_t { Paper, LaterWork, Ours };

enum class Standing : std::uint8_t {
  Reproduced,
  NotReproduced,  ///< The results do not show what the docs report. Only this fails a run.
  Refuted,        ///< The results show the statement to be false, as the docs report.
  NotTested,
};

std::string name_of(Source source);
std::string name_of(Standing verdict);

struct Claim {
  std::string id;
  Source source;
  std::string statement;
  std::string criterion;
  std::string measured = {};
  Standing verdict = Standing::NotTested;
};

/// By experiment.
using Results = std::map<std::string, std::vector<Row>>;

struct Judgement {
  std::vector<Claim> claims;  ///< By source. Those whose experiment is among the results.
  std::vector<Row> fits;      ///< A row per point of every fit that a claim made.
};

Judgement judge(const Results& results);

/// Judges the built-in experiments that `directory` has, and writes the derived tables beside them.
std::vector<Claim> write_claims(const std::string& directory);

}  // namespace ltlpath::bench
