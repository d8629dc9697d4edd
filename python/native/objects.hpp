#pragma once

#include "lib/input/memory/frame.hpp"
#include "python/native/owners.hpp"

namespace ltlpath::python {

/// As a file would have it.
void append_spelling(nb::handle object, std::string& bytes);

/// A copy of the Python objects that a view points to. Unless they are all Booleans, all integers
/// or all floats, they become the text that a file would have.
ChunkedArray column_of_objects(const ChunkedArray& pointers);

}  // namespace ltlpath::python
