#include "lib/columns/terms.hpp"

#include "lib/columns/arithmetic.hpp"
#include "lib/columns/comparison.hpp"

namespace ltlpath {

std::span<const std::uint64_t> TermEvaluator::decide(const Selection::Test& test, Batch& batch,
                                                     const Lineage& lineage, FirstFault& faults,
                                                     const Observer& observe) {
  const Predicate& predicate = test.predicate;
  stack_.clear();
  evaluate(test.left, batch, lineage, observe);
  const Series& left = *stack_[0];
  if (left.is_packed()) return left.booleans().words();

  Comparison comparison{left, predicate.relation, nullptr, {}, batch.texts};
  const std::vector<Selection::Step>& right = test.right.steps;
  if (predicate.use == Use::Boolean) {
    comparison.relation = Atom::Relation::Equal;
    comparison.constant = {1, 0, Value::kInteger};
  } else if (right.empty()) {
    comparison.relation = Atom::Relation::NotEqual;  // as only NaN is to itself
    comparison.right = &left;
  } else if (right.size() == 1 && right[0].op != Term::Op::Column) {
    comparison.constant = batch.texts.restore(selection_.constants[right[0].index]);
  } else {
    evaluate(test.right, batch, lineage, observe);
    comparison.right = stack_[1];
  }
  if (predicate.use == Use::Any) comparison.untyped_fields = {test.left.field, test.right.field};
  words_.resize((batch.rows + 63) / 64);
  comparison.decide(words_, faults);
  return words_;
}

void TermEvaluator::evaluate(const Selection::Side& side, Batch& batch, const Lineage& lineage,
                             const Observer& observe) {
  for (const Selection::Step& step : side.steps) {
    if (step.op == Term::Op::Column) {
      stack_.push_back(&batch.columns[step.index]);
    } else if (arity(step.op) == 0) {
      result_.assign(batch.rows, batch.texts.restore(selection_.constants[step.index]));
      push_result();
    } else {
      const std::size_t height = stack_.size() - arity(step.op);
      const Series& left = *(step.right_first ? stack_.back() : stack_[height]);
      const Series& right = *(step.right_first ? stack_[height] : stack_.back());
      if (looks_back(step.op)) {
        look_back(step.index, left, right, lineage, batch.texts);
      } else {
        calculate(step.op, left, right, batch.texts, result_);
      }
      stack_.resize(height);
      push_result();
    }
    if (observe) observe(step.term, *stack_.back());
  }
}

void TermEvaluator::look_back(std::size_t index, const Series& values, const Series& at_first,
                              const Lineage& lineage, Dictionary& texts) {
  result_.clear();
  Series::Writer out = result_.extend(values.size());
  for (std::size_t row = 0; row < values.size(); ++row) {
    const std::int32_t before = lineage.before[row];
    out.put(before >= 0                ? values[before]
            : before == Lineage::kNone ? at_first[row]
                                       : last_values_.recall(index, lineage.traces[row], texts));
  }
  last_values_.remember(index, values, lineage, texts);
}

void TermEvaluator::push_result() {
  if (storage_.size() <= stack_.size()) storage_.resize(stack_.size() + 1);
  std::swap(storage_[stack_.size()], result_);
  stack_.push_back(&storage_[stack_.size()]);
}

}  // namespace ltlpath
