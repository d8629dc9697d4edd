#include <iostream>
#include <ltlpath/checker.hpp>
#include <ltlpath/generate.hpp>

int main(int argc, char** argv) {
  using namespace ltlpath;
  try {
    const Formula formula = parse_formula("request -> F[0,2] grant");
    Trace trace(6);
    trace.add("request", Bits("100100"));
    trace.add("grant", Bits("010000"));
    if (argc > 1) trace = load_trace(argv[1], formula);
    std::cout << Checker(formula).verdicts(trace)[0].to_string() << '\n';

    Checker counted(generate_formula({.family = "live", .shape = "right-comb", .leaves = 64}),
                    "contraction", {.count = true});
    counted.verdicts(generate_trace({.length = 256}));
    if (const auto& counts = counted.counts())
      std::cout << "rounds " << counts->rounds.value_or(0) << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
