#pragma once

#include "python/native/owners.hpp"

namespace ltlpath::python {

/// While it lives, other Python threads run, and Ctrl-C ends the library's work with an exception.
class Unlocked {
 public:
  Unlocked();
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked();

 private:
  nb::gil_scoped_release released_;
};

/// A child that is forked after a threaded check would wait forever for OpenMP's old threads.
void make_forks_safe();

}  // namespace ltlpath::python
