// The library's results, as Python objects.
#pragma once

#include <nanobind/ndarray.h>

#include "checking/remarks.hpp"
#include "lib/support/text_list.hpp"
#include "python/native/owners.hpp"

namespace ltlpath::python {

using Bytes = nb::ndarray<nb::numpy, std::uint8_t>;

/// Hands the vector to NumPy without a copy.
template <class Byte>
Bytes to_numpy(std::vector<Byte> values) {
  auto* owned = new std::vector<Byte>(std::move(values));
  const nb::capsule owner(
      owned, [](void* dead) noexcept { delete static_cast<std::vector<Byte>*>(dead); });
  return {owned->data(), {owned->size()}, owner};
}

/// A byte of 0 or 1 for each position.
Bytes to_numpy(const Bits& bits);

/// A file's names need not be valid UTF-8.
nb::str to_python(std::string_view text);
nb::list to_python(const TextList& texts);
nb::list to_python(const std::vector<Remark>& remarks);

}  // namespace ltlpath::python
