// Gate circuits, window layers, the split oracle, and the audits of all three.
#include <fmt/format.h>

#include <numeric>

#include "algorithms/contraction/driver.hpp"
#include "algorithms/contraction/paired_transducer.hpp"
#include "algorithms/contraction/split_oracle.hpp"
#include "algorithms/contraction/window_transducer.hpp"
#include "generators/random.hpp"
#include "lib/circuit/planarity.hpp"
#include "lib/circuit/transducer.hpp"
#include "lib/circuit/unroll.hpp"
#include "lib/formula/normal_form.hpp"
#include "lib/trace/columns.hpp"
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
      ASSERT_EQ(layer.output(i), circuit.output(i)) << text;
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

/// Random layers over random runs, with every gate evaluated from its window.
void expect_every_gate(std::size_t inputs, std::size_t height, Random random) {
  const std::size_t widest = inputs + 2;
  const LayerStack stack(height);
  std::vector<std::vector<bool>> rows{{random.one_in(2)}};
  for (const std::size_t run = 1 + random.below(inputs / 2 + 1); rows[0].size() < inputs;) {
    rows[0].push_back(rows[0].back() != random.one_in(run + 1));
  }
  // Most windows of a tall stack move nothing, or all its edges would soon be gone.
  const auto rarely = [&] { return random.one_in(2 + height / 8) ? random.below(3) : 1; };
  for (std::size_t t = 0; t < height; ++t) {
    const std::vector<bool> below = rows[t];
    const std::size_t width = std::clamp<std::size_t>(below.size() + rarely() - 1, 1, widest);
    const Layer& layer = stack[t] = Layer(below.size(), width, random.one_in(2));
    std::fill_n(layer.ended(), below.size() + 1, 0);
    std::fill_n(layer.begun(), below.size() + 1, 0);
    rows.emplace_back();
    for (std::size_t g = 0, high = 0, low = 0; g < width; ++g) {
      low = std::clamp<std::size_t>(g + rarely(), low + 1, below.size()) - 1;
      high = std::clamp<std::size_t>(low + rarely(), std::max(high, low + 1), below.size());
      ++layer.ended()[high];
      ++layer.begun()[low + 1];
      const auto end = below.begin() + high;
      rows.back().push_back((std::find(below.begin() + low, end, layer.is_or()) != end) ==
                            layer.is_or());
    }
    for (std::uint32_t* gates : {layer.ended(), layer.begun()}) {
      std::partial_sum(gates, gates + below.size() + 1, gates);
    }
  }
  const Words input = gather(inputs, [&](std::size_t i) -> bool { return rows[0][i]; });
  const GateRows gates = SplitOracle(stack, widest).evaluate(input.data());
  for (std::size_t t = 0; t < height; ++t) {
    for (std::size_t g = 0; g < stack[t].width(); ++g) {
      ASSERT_EQ(bit_at(gates[t], g), rows[t + 1][g])
          << "gate " << g << " of layer " << t << " in " << inputs << " by " << height;
    }
  }
}

TEST(SplitOracle, EqualsBruteForceAtEveryGate) {
  Random random(1);
  for (std::uint64_t i = 0; i < 2000 && !HasFailure(); ++i) {
    const std::size_t inputs = 1 + random.below(24);
    expect_every_gate(inputs, 1 + random.below(12), random.branch(i));
  }
}

TEST(SplitOracle, EqualsBruteForceAcrossWordsAndTheirTrees) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    for (const std::size_t size : {63, 64, 65, 130, 4200}) {
      for (const std::size_t other : {3, 7, 66}) {
        if (size > 1000 && other > 7 && seed > 0) continue;
        expect_every_gate(size, other, Random(seed));
        expect_every_gate(other, size, Random(seed));
      }
    }
  }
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
  const auto broken = [](std::size_t input, std::uint32_t first, std::uint32_t end) {
    const WindowTransducer next = WindowTransducer::step({Op::Next, 0, 0, 1}, 4);
    next.stack[0].set_readers(input, first, end);
    return error_of([&] { next.audit(); });
  };
  EXPECT_EQ(broken(2, 1, 2), "no error");
  EXPECT_THAT(broken(2, 2, 2), HasSubstr("empty"));
  EXPECT_THAT(broken(3, 2, 4), HasSubstr("past the row"));
  EXPECT_THAT(broken(2, 1, 0), HasSubstr("out of order"));
}

TEST(Audit, RejectsLabelsThatDifferBetweenTheBackends) {
  const auto paired_with = [](const Node& node) {
    const Column known = unpack(Bits("0111111001111110"));
    const PairedTransducer pair{GateTransducer::partial({Op::Until, 0, 0, 0, 3}, Side::Left, known),
                                WindowTransducer::partial(node, Side::Left, known)};
    return error_of([&] { pair.audit(); });
  };
  EXPECT_EQ(paired_with({Op::Until, 0, 0, 0, 3}), "no error");
  EXPECT_THAT(paired_with({Op::Until, 0, 0, 1, 3}), HasSubstr("constant output 0"));
  EXPECT_THAT(paired_with({Op::Until, 0, 0, 0, 4}), HasSubstr("disagree on an input"));
}

TEST(Audit, RejectsBrokenTreesAndWrongLabels) {
  const Formula formula = normal_form(parse_formula("X p U (q & p)"));
  const Trace trace = trace_of({{"p", "0101"}, {"q", "0011"}});
  const std::vector<const Bits*> atoms = columns_of(formula, trace);
  const Problem problem{4, atoms};
  const Valuation valuation{formula, problem, scan_every_node(formula, problem)};
  const auto audit = [&](const std::function<void(TreePlan&)>& change, std::size_t label_length) {
    TreePlan tree = plan_stages(formula)[0].trees[0];
    change(tree);
    Contraction<GateTransducer> contraction(tree, valuation);
    if (label_length > 0)
      contraction.label(1) = GateTransducer::step({Op::Previous, 0, 0, 1}, label_length);
    return error_of([&] { contraction.audit(); });
  };
  const auto unchanged = [](TreePlan& /*tree*/) {};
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
