// By default a waiting OpenMP thread spins for milliseconds. If the scheduler has put it on the
// core of the thread it waits for, as happens in short runs and on busy machines, each barrier
// costs more than checking a million rows. The only control is the environment, which libgomp reads
// as it starts; so the programs link it statically, and this runs first.
#include <cstdlib>

namespace {

[[gnu::constructor(101)]] void shorten_spinning() {
  if (std::getenv("OMP_WAIT_POLICY") == nullptr) setenv("GOMP_SPINCOUNT", "1000", 0);
}

}  // namespace
