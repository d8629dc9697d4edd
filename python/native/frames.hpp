#pragma once

#include "lib/input/memory/frame_reader.hpp"
#include "python/native/owners.hpp"

namespace ltlpath::python {

/// The columns that the reader wants, of a table in the form that _data.py gives it.
Frame frame_of(nb::handle table, FrameReader& reader);

}  // namespace ltlpath::python
