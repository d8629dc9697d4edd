#include "bench/drawing/drawing.hpp"
#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "lib/formula/operators.hpp"

namespace ltlpath::cli {
namespace {

bench::Drawing draw_operator(const Formula& formula, const DrawArguments& arguments) {
  if (!arguments.left.empty())
    return bench::draw_transducer(formula, Side::Left, Bits(arguments.left));
  if (!arguments.right.empty())
    return bench::draw_transducer(formula, Side::Right, Bits(arguments.right));
  if (!is_step(formula.nodes()[formula.properties()[0].root].op)) {
    throw Error("a binary operator's transducer needs one side known: give --left or --right");
  }
  return bench::draw_transducer(formula, Side::Left, Bits(arguments.length));
}

}  // namespace

int draw(const DrawArguments& arguments) {
  const Formula formula = arguments.formulas.load();
  if (arguments.what == "transducer") {
    print(bench::to_dot(draw_operator(formula, arguments)));
    return kSuccess;
  }
  Trace trace =
      arguments.trace.empty() ? Trace(arguments.length) : load_trace(arguments.trace, formula);
  if (arguments.what == "circuit") {
    print(bench::to_dot(bench::draw_circuit(formula, trace)));
    return kSuccess;
  }
  // The trees and the sizes of their labels do not depend on the values.
  for (const Atom& atom : formula.atoms()) {
    if (arguments.trace.empty()) trace.add(atom, Bits(trace.length()));
  }
  print(bench::to_dot(bench::draw_contraction(formula, trace)));
  return kSuccess;
}

}  // namespace ltlpath::cli
