// apply() defines the operators. While all integers are small enough for doubles, which is nearly
// always, loops that the compiler vectorises give the same. Each does one operation, so none is
// fused.
#include "lib/columns/arithmetic.hpp"

#include <cmath>

#include "lib/columns/comparison.hpp"

namespace ltlpath {
namespace {

Value negated(const Value& value) {
  const Number number = value.as_number();
  return Value::of(number.is_integer ? Number::integer(-number.exact()) : Number{-number.nearest});
}

Value apply(Term::Op op, const Value& a, const Value& b, const Dictionary& texts) {
  if (a.kind == Value::kMissing || b.kind == Value::kMissing) return {};
  switch (op) {
    case Term::Op::Negate:
      return negated(a);
    case Term::Op::Abs:
      return std::signbit(a.number) ? negated(a) : a;
    case Term::Op::Sqrt:
      return Value::of({std::sqrt(a.number)});
    case Term::Op::Add:
      return Value::of(a.as_number() + b.as_number());
    case Term::Op::Subtract:
      return Value::of(a.as_number() - b.as_number());
    case Term::Op::Multiply:
      return Value::of(a.as_number() * b.as_number());
    case Term::Op::Divide:
      return Value::of({a.number / b.number});
    default: {
      const std::partial_ordering order = order_of_numbers(b, a, texts);
      return std::isnan(b.number) || (op == Term::Op::Min ? std::is_lt(order) : std::is_gt(order))
                 ? b
                 : a;
    }
  }
}

template <class Operation>
void for_all(const Series& left, const Series& right, Series& result, Operation operation) {
  const double* a = left.numbers();
  const double* b = right.numbers();
  double* out = result.numbers();
  for (std::size_t row = 0, rows = result.size(); row < rows; ++row)
    out[row] = operation(a[row], b[row]);
}

/// False if only apply() can give the result.
bool calculate_in_doubles(Term::Op op, const Series& left, const Series& right, Series& result) {
  switch (op) {
    case Term::Op::Negate:
      for_all(left, right, result, [](double a, double /*b*/) { return -a; });
      break;
    case Term::Op::Abs:
      for_all(left, right, result, [](double a, double /*b*/) { return std::abs(a); });
      break;
    case Term::Op::Add:
      for_all(left, right, result, std::plus());
      break;
    case Term::Op::Subtract:
      for_all(left, right, result, std::minus());
      break;
    case Term::Op::Multiply:
      for_all(left, right, result, std::multiplies());
      break;
    case Term::Op::Divide:
      for_all(left, right, result, std::divides());
      break;
    default:
      return false;
  }
  const unsigned integer = op == Term::Op::Divide ? 0 : Value::kInteger;
  const Value::Kind* a = left.kinds();
  const Value::Kind* b = right.kinds();
  Value::Kind* kinds = result.kinds();
  const std::size_t rows = result.size();
  for (std::size_t row = 0; row < rows; ++row) {
    const Value::Kind present = (a[row] & b[row] & integer) != 0 ? Value::kInteger : Value::kReal;
    kinds[row] = ((a[row] | b[row]) & Value::kMissing) != 0 ? Value::kMissing : present;
  }
  if ((result.survey() & Value::kInteger) == 0) return true;
  double* numbers = result.numbers();
  for (std::size_t row = 0; row < rows; ++row) {
    if (kinds[row] != Value::kInteger) continue;
    if (std::abs(numbers[row]) >= kExactIntegers) return false;
    numbers[row] += 0.0;  // There is no integer -0.
  }
  return true;
}

}  // namespace

void calculate(Term::Op op, const Series& left, const Series& right, const Dictionary& texts,
               Series& result) {
  result.assign(left.size(), {});
  const bool plain = ((left.survey() | right.survey()) & ~Value::kPlain) == 0;
  if (plain && calculate_in_doubles(op, left, right, result)) return;
  for (std::size_t row = 0; row < left.size(); ++row) {
    result.set(row, apply(op, left[row], right[row], texts));
  }
}

}  // namespace ltlpath
