#include "bench/harness/table.hpp"
#include "cli/commands.hpp"
#include "cli/json.hpp"
#include "cli/terminal.hpp"
#include "lib/simd/targets.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::cli {

int info() {
  Json object = bench::provenance();
  object["instruction_sets"] = join(simd::available());
  print(json_line(object));
  return kSuccess;
}

}  // namespace ltlpath::cli
