// What the test programs of the platform layer share.
#pragma once

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <map>

#include "../../native/environment.h"
#include "../../native/posix/environ.h"
#include "../../native/scopes/layered_write.h"
#include "../../native/scopes/scopes.h"
#include "../../native/threads/write_pause.h"

namespace libc_env {

using Variables = std::map<std::string, std::string>;

inline void Expect(bool condition, const char* what) {
  if (condition) return;
  fprintf(stderr, "FAILED: %s\n", what);
  _Exit(1);
}

inline Variables Live() {
  Variables variables;
  for (char** slot = environ; slot && *slot; ++slot) {
    const std::string name(NameOf(*slot));
    variables.emplace(name, getenv(name.c_str()));
  }
  return variables;
}

inline void Set(const std::string& name, const char* value) {
  Expect(Write(Lock(), {name.c_str(), value}) == 0, "a write succeeds");
}

inline void Replace(const Variables& variables) {
  std::vector<Change> changes;
  for (const auto& [name, value] : variables) changes.push_back({name.c_str(), value.c_str()});
  Expect(Apply(Lock(), changes, Others::kRemove) == 0, "a replace succeeds");
}

inline Time Begin(const std::vector<Change>& changes) {
  Time scope;
  Expect(BeginScope(WriteLock(), changes, scope) == 0, "a scope begins");
  return scope;
}

inline int LayeredWrite(Change change) {
  const WriteLock lock;
  return AsLayer(lock, change, [&] { return Write(lock, change); });
}

}  // namespace libc_env
