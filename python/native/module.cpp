// The module ltlpath._native. _native.pyi says what each name takes and gives.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "checking/monitor/feeding.hpp"
#include "lib/columns/group_filter.hpp"
#include "lib/formula/printer.hpp"
#include "lib/trace/columns.hpp"
#include "ltlpath/generate.hpp"
#include "python/native/engine.hpp"
#include "python/native/frames.hpp"
#include "python/native/unlocked.hpp"

namespace ltlpath::python {
namespace {

/// Its caller lets one thread use it at a time.
class LiveEngine {
 public:
  LiveEngine(const nb::list& formulas, const nb::dict& keywords)
      : settings_(formulas, keywords),
        monitor_(settings_.formula,
                 {settings_.reading.load, settings_.reading.group_by, settings_.check.at,
                  settings_.check.end, settings_.check.options.max_memory}) {}

  nb::list feed(nb::handle table) {
    const Frame frame = frame_of(table, monitor_.reader());
    if (frame.trace_length > 0)
      throw Error("a monitor takes columns of one dimension; use group_by for many traces");
    return listed([&] { return monitor_.feed(frame); });
  }
  nb::list flush() {
    return listed([&] { return monitor_.flush(); });
  }
  nb::tuple close() {
    const nb::list last = listed([&] { return monitor_.close(); });
    return nb::make_tuple(last, to_python(remarks_after(settings_.formula, settings_.check.at,
                                                        monitor_.totals(), false)));
  }

  [[nodiscard]] nb::tuple table() const {
    const Watcher& watcher = monitor_.watcher();
    std::vector<Verdict> verdicts;
    std::vector<std::uint8_t> vacuous;
    for (std::size_t property = 0; property < settings_.formula.properties().size(); ++property) {
      for (std::size_t trace = 0; trace < watcher.traces(); ++trace) {
        const Outcome outcome = watcher.outcome(trace, property);
        verdicts.push_back(outcome.verdict);
        vacuous.push_back(outcome.is_vacuous ? 1 : 0);
      }
    }
    return nb::make_tuple(to_python(watcher.keys()), to_numpy(std::move(verdicts)),
                          to_numpy(std::move(vacuous)));
  }

  [[nodiscard]] const Settings& settings() const { return settings_; }

 private:
  template <class Step>
  nb::list listed(Step step) {
    const std::vector<Violation> violations = (Unlocked(), step());
    const TextList& keys = monitor_.watcher().keys();
    nb::list list;
    for (const auto& [trace, property, position] : violations)
      list.append(nb::make_tuple(position, property,
                                 keys.empty() ? nb::object(nb::none()) : to_python(keys[trace])));
    return list;
  }

  Settings settings_;
  FrameMonitor monitor_;
};

template <class Own, auto kRemarks>
nb::class_<Own> bind_engine(nb::module_& module, const char* name) {
  return nb::class_<Own>(module, name)
      .def("labels", [](const Own& engine) { return engine.settings().labels(); })
      .def("hints", [](const Own& engine) {
        return to_python(kRemarks(engine.settings().formula, engine.settings().check, false));
      });
}

nb::dict generated_columns(const TraceRecipe& recipe) {
  const Trace trace = (Unlocked(), generate_trace(recipe));
  nb::dict columns;
  if (const std::span<const std::int64_t> ticks = ticks_of(trace); !ticks.empty())
    columns["time"] =
        to_numpy(std::vector(reinterpret_cast<const char*>(ticks.data()),
                             reinterpret_cast<const char*>(ticks.data() + ticks.size())));
  for (std::size_t i = 0; i < recipe.atoms; ++i) {
    const std::string name = "p" + std::to_string(i);
    columns[name.c_str()] = to_numpy(trace.values({name}));
  }
  return columns;
}

void bind(nb::module_& module) {
  make_forks_safe();
  // Results that are alive at exit are no leak.
  nb::set_leak_warnings(false);
  module.attr("version") = LTLPATH_VERSION;
  const nb::exception<Error> error(module, "Error", PyExc_ValueError);
  const nb::exception<AbsentGroup> absent_group(module, "AbsentGroupError", error);

  nb::class_<Run>(module, "Run")
      .def("verdicts", &Run::verdicts)
      .def("violations", &Run::violations)
      .def("explain", &Run::explain)
      .def("picture", &Run::picture);
  bind_engine<Engine, remarks_before>(module, "Engine")
      .def("check", &Engine::check)
      .def("check_many", &Engine::check_many);
  module.def("prepare", [](const nb::list& formulas, const nb::dict& keywords) {
    return std::make_shared<Engine>(formulas, keywords);
  });
  bind_engine<LiveEngine, remarks_before_watching>(module, "LiveEngine")
      .def(nb::init<const nb::list&, const nb::dict&>())
      .def("feed", &LiveEngine::feed)
      .def("flush", &LiveEngine::flush)
      .def("close", &LiveEngine::close)
      .def("table", &LiveEngine::table);

  module.def("backends", [] {
    nb::list names;
    for (const Backend& backend : backends()) names.append(backend.name);
    return names;
  });
  module.def("generate_formula", [](std::string family, std::string shape, std::string logic,
                                    std::size_t leaves, std::size_t atoms, std::uint64_t bound,
                                    std::uint64_t seed) {
    const Unlocked unlocked;
    return as_specification(generate_formula(
        {std::move(family), std::move(shape), std::move(logic), leaves, atoms, bound, seed}));
  });
  module.def("generate_trace", [](std::size_t length, std::size_t atoms, double density,
                                  std::uint64_t seed, std::size_t pins, std::int64_t max_gap) {
    return generated_columns({length, atoms, density, seed, pins,
                              max_gap < 0 ? std::nullopt : std::optional<std::uint64_t>(max_gap)});
  });
}

}  // namespace
}  // namespace ltlpath::python

NB_MODULE(_native, module) { ltlpath::python::bind(module); }
