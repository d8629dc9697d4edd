// The program with one more backend, which is wrong from position 3 on, so that tests can see
// `compare` and `experiment` catch it. With CUT_T_BITS set, it first cuts t.bits to that size.
#include <cstdlib>
#include <filesystem>

#include "algorithms/builtin.hpp"
#include "ltlpath/cli.hpp"

namespace {

class Faulty final : public ltlpath::Evaluator {
 public:
  explicit Faulty(const ltlpath::Formula& formula) : scan_(ltlpath::prepare_scan(formula)) {}

  void evaluate(const ltlpath::Problem& problem, std::span<ltlpath::Bits> verdicts) override {
    if (const char* size = std::getenv("CUT_T_BITS"))
      std::filesystem::resize_file("t.bits", std::stoul(size));
    scan_->evaluate(problem, verdicts);
    for (std::size_t i = 3; i < problem.length; ++i) verdicts[0].set(i, !verdicts[0][i]);
  }

 private:
  std::unique_ptr<ltlpath::Evaluator> scan_;
};

}  // namespace

int main(int argc, char** argv) {
  ltlpath::register_backend({"faulty", false, [](const ltlpath::Formula& formula) {
                               return std::make_unique<Faulty>(formula);
                             }});
  return ltlpath::run_command_line(argc, argv);
}
