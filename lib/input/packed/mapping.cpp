#include "lib/input/packed/mapping.hpp"

#include <sys/mman.h>
#include <sys/stat.h>

#include <mutex>
#include <set>

#include "lib/input/read.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

// No mapped page is touched under this lock, so a handler of SIGBUS can take it.
std::mutex live_mutex;

std::set<const Mapping*>& live() {
  static auto* const kAll =
      new std::set<const Mapping*>;  // A static Trace may outlive a static set.
  return *kAll;
}

}  // namespace

Mapping::Mapping(const Source& source)
    : size_(source.file_size()),
      failure_(display_name(source.path()) + ": the packed trace was cut short while in use"),
      start_(mmap(nullptr, size_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_NORESERVE,
                  *source.descriptor(), 0)) {
  if (start_ == MAP_FAILED) throw Error("cannot map the file into memory");
  const std::lock_guard lock(live_mutex);
  live().insert(this);
}

Mapping::~Mapping() {
  const std::lock_guard lock(live_mutex);
  live().erase(this);
  munmap(start_, size_);
}

void Mapping::confirm(int descriptor) const {
  struct stat status {};
  if (fstat(descriptor, &status) == 0 && static_cast<std::size_t>(status.st_size) < size_)
    throw Error(failure_);
}

const char* Mapping::failure_at(const void* address) {
  const std::lock_guard lock(live_mutex);
  for (const Mapping* mapping : live()) {
    const auto offset = reinterpret_cast<std::uintptr_t>(address) -
                        reinterpret_cast<std::uintptr_t>(mapping->start_);
    if (offset < mapping->size_) return mapping->failure_.c_str();
  }
  return nullptr;
}

}  // namespace ltlpath
