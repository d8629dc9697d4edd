// Gate circuits, window layers, the split oracle, and the audits of all three.
#include <fmt/format.h>

#include "algorithms/contraction/driver.hpp"
#include "algorithms/contraction/split_oracle.hpp"
#include "algorithms/contraction/window_transducer.hpp"
#include "lib/circuit/planarity.hpp"
#include "lib/circuit/transducer.hpp"
#include "lib/circuit/unroll.hpp"
#include "lib/formula/normal_form.hpp"
#include "tests/unit/arbitrary.hpp"

namespace ltlpath::test {
namespace {

std::string digits(const Column& column) {
  Bits bits(column.size());
  pack_into(column, bits);
  return bits.to_string();
}

/// Both kinds of transducer for the top operator of a formula over p and q.
void expect_layer_equals_circuit(const std::string& text, Side side) {
  const Formula formula = parse_formula(text);
  const Node& node = formula.nodes().back();
  for_all_traces(4, [&](const Trace& trace) {
    if (node.low >= trace.length()) return;
    const Column known = unpack(trace.values({side == Side::Left ? "p" : "q"}));
    const Column input = unpack(trace.values({side == Side::Left ? "q" : "p"}));
    const bool step = is_step(node.op);
    const auto circuit = step ? GateTransducer::step(node, input.size())
                              : GateTransducer::partial(node, side, known);
    const auto layer = step ? WindowTransducer::step(node, input.size())
                            : WindowTransducer::partial(node, side, known);
    ASSERT_EQ(digits(circuit.apply(input)), expected(formula, trace)) << text;
    ASSERT_EQ(digits(layer.apply(input)), expected(formula, trace)) << text;
    for (std::size_t i = 0; i < input.size(); ++i) {
      ASSERT_EQ(layer.outputs[i] != kDependent, circuit.gates[circuit.outputs[i]].is_constant())
          << text;
    }
    if (digits(input).find('1') != std::string::npos) return;
    circuit.audit();
    layer.audit();
  });
}

TEST(WindowLayer, EqualsThePapersCircuitForEveryOperator) {
  for (const std::string op : {"X", "WX", "Y", "Z", "X[2]", "Z[3]"})
    expect_layer_equals_circuit(op + " q", Side::Left);
  for (const Side side : {Side::Left, Side::Right}) {
    for (const std::string op : {"&", "|"}) expect_layer_equals_circuit("p " + op + " q", side);
    for (const std::string op : {"U", "R", "S", "T"}) {
      for (const std::string& interval : kIntervals)
        expect_layer_equals_circuit(fmt::format("p {}{} q", op, interval), side);
    }
  }
}

TEST(SplitOracle, EqualsBruteForceAtEveryGate) {
  holds_for_all(10, [] {
    constexpr std::size_t kWidest = 24;
    const LayerStack stack(any_in(1, kWidest), any_in(0, 9), kWidest);
    std::vector<std::vector<bool>> rows(1);
    for (std::size_t i = 0; i < stack.width(0); ++i) rows[0].push_back(any_in(0, 1) == 1);
    for (std::size_t t = 0; t < stack.height(); ++t) {
      const std::size_t below = stack.width(t);
      const std::size_t width =
          any_in(std::max<std::size_t>(below, 3) - 2, std::min(below + 2, kWidest));
      stack.layer(t) = {static_cast<std::uint32_t>(width), any_in(0, 1) == 1};
      rows.emplace_back();
      Window window{0, 0};
      for (std::size_t g = 0; g < width; ++g) {
        window.low = std::min(below - 1, window.low + any_of<std::size_t>({1, 1, 1, 0, 2}));
        window.high = std::max<std::size_t>(
            window.high, std::min(below, window.low + any_of<std::size_t>({1, 1, 2, 3})));
        stack.windows(t)[g] = window;
        const bool is_or = stack.layer(t).is_or;
        const auto end = rows[t].begin() + window.high;
        rows[t + 1].push_back((std::find(rows[t].begin() + window.low, end, is_or) != end) ==
                              is_or);
      }
    }
    const Column gates = SplitOracle(stack).evaluate(
        make_column(rows[0].size(), [&](std::size_t i) -> bool { return rows[0][i]; }));
    for (std::size_t t = 0; t < rows.size(); ++t) {
      RC_ASSERT(std::vector<bool>(&gates[t * kWidest], &gates[t * kWidest] + rows[t].size()) ==
                rows[t]);
    }
  });
}

TEST(Audit, PassesAfterEveryStepOfBothBackends) {
  holds_for_all(1, [] {
    const Formula formula = any_formula(12, {3});
    const Trace trace = any_trace({2, 3});
    for (const char* backend : {"contraction", "contraction-gates"}) {
      RC_ASSERT(Checker(formula, backend, {.audit = true}).verdicts(trace)[0].to_string() ==
                expected(formula, trace));
    }
  });
}

std::string audit_of(const std::vector<Gate>& inner, const std::vector<GateId>& outputs) {
  const std::size_t n = outputs.size();
  const GateTransducer transducer{Circuit(n + inner.size()), parallel::Buffer<GateId>(n)};
  std::ranges::copy(inner, std::fill_n(transducer.gates.data(), n, Gate::variable()));
  std::ranges::copy(outputs, transducer.outputs.data());
  return error_of([&] { transducer.audit(); });
}

TEST(Audit, RejectsBrokenCircuits) {
  const auto both = [](GateId a, GateId b) { return Gate::binary(true, a, b); };
  EXPECT_EQ(audit_of({Gate::id(0), Gate::id(1)}, {2, 3}), "no error");
  EXPECT_THAT(audit_of({Gate::id(1), Gate::id(0)}, {2, 3}), HasSubstr("in order"));
  EXPECT_THAT(audit_of({both(0, 1), both(0, 1)}, {2, 3}), HasSubstr("in order"));
  EXPECT_THAT(audit_of({Gate::constant(true), both(0, 1)}, {2}), HasSubstr("not evaluated"));
  EXPECT_THAT(audit_of({both(0, 2), Gate::id(1)}, {2}), HasSubstr("cycle"));
  EXPECT_THAT(audit_of({Gate::variable()}, {1}), HasSubstr("variables"));
  EXPECT_THAT(audit_of({Gate::id(7)}, {1}), HasSubstr("does not have"));
  // A gate for every pair of inputs subdivides K4, which is planar but not outerplanar, or K5.
  for (const GateId n : {4, 5}) {
    std::vector<Gate> pairs;
    std::vector<GateId> outputs;
    for (GateId a = 0; a < n; ++a) {
      outputs.push_back(n + a);
      for (GateId b = 0; b < a; ++b) pairs.push_back(both(a, b));
    }
    EXPECT_THAT(audit_of(pairs, outputs), HasSubstr(n == 4 ? "not one-input-face" : "not planar"));
  }
}

TEST(Audit, RejectsBrokenLayers) {
  const auto broken = [](Window second) {
    const WindowTransducer layer = WindowTransducer::step({Op::Next, 0, 0, 1}, 4);
    layer.stack.windows(0)[1] = second;
    return error_of([&] { layer.audit(); });
  };
  EXPECT_EQ(broken({2, 3}), "no error");
  EXPECT_THAT(broken({2, 2}), HasSubstr("empty"));
  EXPECT_THAT(broken({2, 5}), HasSubstr("past the row"));
  EXPECT_THAT(broken({0, 3}), HasSubstr("out of order"));
}

TEST(Audit, RejectsBrokenTreesAndWrongLabels) {
  const Formula formula = normal_form(parse_formula("X p U (q & p)"));
  const Trace trace = trace_of({{"p", "0101"}, {"q", "0011"}});
  std::vector<const Bits*> atoms;
  for (const Atom& atom : formula.atoms()) atoms.push_back(&trace.values(atom));
  const Problem problem{4, atoms};
  const Valuation valuation{formula, problem, std::vector<Column>(formula.nodes().size()),
                            scan_every_node(formula, problem)};
  const auto audit = [&](const std::function<void(ContractionTree&)>& change,
                         std::size_t label_length) {
    ContractionTree tree = plan_stages(formula)[0].trees[0];
    change(tree);
    Contraction<GateTransducer> contraction(tree, valuation);
    if (label_length > 0)
      contraction.label(1) = GateTransducer::step({Op::Previous, 0, 0, 1}, label_length);
    return error_of([&] { contraction.audit(); });
  };
  const auto unchanged = [](ContractionTree& /*tree*/) {};
  EXPECT_EQ(audit(unchanged, 0), "no error");
  EXPECT_THAT(audit(unchanged, 4), HasSubstr("does not compute"));
  EXPECT_THAT(audit(unchanged, 3), HasSubstr("arity"));
  EXPECT_THAT(audit([](auto& tree) { tree.vertices[0].children[1] = ContractionTree::kNone; }, 0),
              HasSubstr("regular"));
  EXPECT_THAT(audit([](auto& tree) { tree.vertices[2].children.fill(ContractionTree::kNone); }, 0),
              HasSubstr("leaf"));
}

std::vector<Wire> witness(const std::string& text, std::size_t length) {
  const Formula formula = normal_form(parse_formula(text));
  const Bits values(length);
  const std::vector<const Bits*> atoms(formula.atoms().size(), &values);
  return kuratowski_subgraph(unroll(formula, {length, atoms}).gates);
}

TEST(Planarity, FindsASubdivisionOfK5OrK33InThePapersExamples) {
  for (const auto& wires : {witness("((a U b) U (c U d)) U e", 5), witness("a U[0,3] b", 8)}) {
    std::map<GateId, int> degrees;
    for (const auto& [gate, source] : wires) {
      ++degrees[gate];
      ++degrees[source];
    }
    std::vector<int> branching;
    for (const auto& [gate, degree] : degrees) {
      if (degree != 2) branching.push_back(degree);
    }
    EXPECT_THAT(branching, testing::AnyOf(std::vector(5, 4), std::vector(6, 3)));
  }
  EXPECT_THAT(witness("a U b", 8), testing::IsEmpty());
}

}  // namespace
}  // namespace ltlpath::test
