#pragma once

#include <memory>
#include <string_view>

#include "ltlpath/backend.hpp"
#include "ltlpath/error.hpp"
#include "ltlpath/stamps.hpp"

namespace ltlpath {

/// An invariant of the paper does not hold.
class AuditError : public Error {
 public:
  using Error::Error;
};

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

/// Why the backend cannot check the formula on a trace with this time base, if it cannot.
std::optional<std::string> refusal_of_time(const Backend& backend, const Formula& formula,
                                           const TimeBase* base);

}  // namespace ltlpath
