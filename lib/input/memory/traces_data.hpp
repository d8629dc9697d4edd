// What the public Columns and Traces hide.
#pragma once

#include "lib/columns/recording.hpp"
#include "lib/input/memory/frame.hpp"
#include "ltlpath/traces.hpp"

namespace ltlpath {

struct Columns::Data {
  Frame frame;
};

struct Traces::Data {
  Recording recording;
};

}  // namespace ltlpath
