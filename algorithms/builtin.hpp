#pragma once

#include <memory>
#include <string_view>

#include "ltlpath/backend.hpp"

namespace ltlpath {

std::unique_ptr<Evaluator> prepare_scan(const Formula& formula);
std::unique_ptr<Evaluator> prepare_circuit(const Formula& formula);
std::unique_ptr<Evaluator> prepare_contraction_gates(const Formula& formula);
std::unique_ptr<Evaluator> prepare_contraction(const Formula& formula);
std::unique_ptr<Evaluator> prepare_prefix(const Formula& formula);
std::unique_ptr<Evaluator> prepare_prefix_words(const Formula& formula);
std::unique_ptr<Evaluator> prepare_circuit_eager(const Formula& formula);
std::unique_ptr<Evaluator> prepare_bitset(const Formula& formula);

/// Throws Error, listing the backends, if there is none of that name.
const Backend& find_backend(std::string_view name);

}  // namespace ltlpath
