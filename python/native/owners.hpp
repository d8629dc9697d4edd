#pragma once

#include <nanobind/nanobind.h>

#include <memory>

namespace ltlpath::python {

namespace nb = nanobind;

/// A share of the object that any thread may drop.
inline std::shared_ptr<const void> share(nb::object object) {
  return {object.release().ptr(), [](PyObject* dead) {
            const nb::gil_scoped_acquire locked;
            Py_DECREF(dead);
          }};
}

}  // namespace ltlpath::python
