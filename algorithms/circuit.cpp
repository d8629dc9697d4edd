// Unrolls the whole formula over the trace into one monotone circuit, and evaluates it level by
// level. The circuit is not planar, so the paper's oracle does not apply to it.
//
// Work is n·m, times the bounds. Depth is the longest path: n + m, and up to n·m where past and
// future alternate.
#include "algorithms/builtin.hpp"
#include "lib/circuit/unroll.hpp"
#include "lib/formula/normal_form.hpp"

namespace ltlpath {
namespace {

class Unrolled final : public Evaluator {
 public:
  explicit Unrolled(const Formula& formula)
      : monotone_(normal_form(formula, kUnbounded, XorMode::Expand)) {
    std::map<Atom, std::size_t> indices;
    for (const Atom& atom : formula.atoms()) indices.emplace(atom, indices.size());
    for (const Atom& atom : monotone_.atoms()) given_atoms_.push_back(indices.at(atom));
  }

  void evaluate(const Problem& problem, std::span<Bits> verdicts) override {
    const parallel::Buffer<const Bits*> atoms(given_atoms_.size());
    parallel::for_each(atoms.size(),
                       [&](std::size_t i) { atoms[i] = problem.atoms[given_atoms_[i]]; });
    const UnrolledCircuit circuit =
        unroll(monotone_, {problem.length, {atoms.data(), atoms.size()}});
    const Column values = wavefront(circuit.gates);
    parallel::for_each(verdicts.size(), [&](std::size_t property) {
      const std::uint8_t* row = &values[circuit.output(monotone_.properties()[property].root, 0)];
      pack_into(make_column(problem.length, [=](std::size_t i) { return row[i] == kAlwaysOne; }),
                verdicts[property]);
    });
  }

  [[nodiscard]] double memory(std::size_t length) const override {
    return unrolled_size(monotone_, length) * kBytesPerGate;
  }

 private:
  Formula monotone_;
  std::vector<std::size_t> given_atoms_;  // Expanding xor can change the order of the atoms.
};

}  // namespace

std::unique_ptr<Evaluator> prepare_circuit(const Formula& formula) {
  return std::make_unique<Unrolled>(formula);
}

}  // namespace ltlpath
