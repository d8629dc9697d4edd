// What a reader might take the depth experiment to show, and why it does not.
#include "bench/claims/evidence.hpp"

namespace ltlpath::bench {

std::vector<ClaimTest> untested_claims() {
  return {
      {{"8a", Source::Paper, "The oracle is in logDCFL, so that path checking is in AC1(logDCFL)",
        "None. That class bounds a machine's space and stack, and Chakraborty and Datta's machine "
        "is "
        "not implemented"},
       "depth"},
      {{"8b", Source::Paper, "Normal form, the tree and its circuits can be built in logspace",
        "None. Normal form and the tree are built sequentially, outside the count; their time is "
        "reported beside it"},
       "depth"},
      {{"8c", Source::Ours, "The counted depths hold with exclusive reads and writes too",
        "None. The machine has concurrent reads and updates, and forks any number of processors in "
        "a "
        "step"},
       "depth"},
      {{"9b", Source::LaterWork, "Path checking for LTL with xor is P-hard (Bundala and Ouaknine)",
        "None. No run can show hardness, though claim 3i is what it leads one to expect"},
       "depth"},
  };
}

}  // namespace ltlpath::bench
