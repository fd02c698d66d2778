#include "bindings.hpp"
#include "treeavoid/notation/notation.hpp"
#include "treeavoid/support/limits.hpp"
#include "treeavoid/support/vectors.hpp"

namespace {

// What the package hands over as it loads. They are never released, as the interpreter may be gone.
pybind11::handle step_hook, share_hook, notation_error = PyExc_ValueError,
                                        limit_error = PyExc_RuntimeError;

}  // namespace

void treeavoid::bindings::check_signals() {
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

void treeavoid::bindings::look_up() {
  const py::gil_scoped_acquire python;
  check_signals();
  if (const double share = take_share(); share >= 0 && share_hook) share_hook(share);
  if (step_hook) step_hook();
}

PYBIND11_MODULE(_core, module) {
  using namespace treeavoid;
  using namespace treeavoid::bindings;

  py::register_local_exception_translator([](std::exception_ptr failure) {
    try {
      std::rethrow_exception(failure);
    } catch (const NotationError& error) {
      py::set_error(notation_error, error.what());
    } catch (const LimitError& error) {
      py::set_error(limit_error, error.what());
    }
  });
  module.def("set_step_hook", [](py::function hook) { step_hook = hook.release(); });
  module.def("set_share_hook", [](py::function hook) { share_hook = hook.release(); });
  module.def("set_errors", [](py::type notation, py::type limit) {
    notation_error = notation.release();
    limit_error = limit.release();
  });

  py::enum_<Limit>(module, "Limit")
      .value("tree_size", Limit::tree_size)
      .value("pattern_size", Limit::pattern_size)
      .value("patterns", Limit::patterns)
      .value("memory", Limit::memory)
      .value("seconds", Limit::seconds);
  module.def("limit", limit);
  module.def("set_limit", set_limit);
  module.def("require", require);
  module.def("cores", cores);
  module.def("uses_vectors", uses_vectors);
  module.def("allow_vectors", allow_vectors);

  bind_process(module);
  bind_shapes(module);
  bind_spaces(module);
  bind_automata(module);
  bind_classes(module);
  bind_per_tree(module);
  bind_matches(module);
  bind_listings(module);
  bind_series(module);
  bind_paths(module);
  bind_replacements(module);
  bind_words(module);
}
