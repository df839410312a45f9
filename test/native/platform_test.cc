// The platform layer as a plain program, for sanitizers and for libcs that have no Node here.
// platform_test CASE...
#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <random>
#include <thread>

#include "../../native/environment.h"
#include "../fixtures/readers.h"

using namespace libc_env;

extern "C" __attribute__((weak)) long fail_allocation(long nth, size_t size);

namespace {

using Variables = std::map<std::string, std::string>;

void Expect(bool condition, const char* what) {
  if (condition) return;
  fprintf(stderr, "FAILED: %s\n", what);
  _Exit(1);
}

Variables Live() {
  Variables variables;
  for (char** slot = environ; slot && *slot; ++slot) {
    const std::string name(NameOf(*slot));
    variables.emplace(name, getenv(name.c_str()));
  }
  return variables;
}

void Set(const std::string& name, const char* value) {
  Expect(Write(Lock(), {name.c_str(), value}) == 0, "a write succeeds");
}

void Replace(const Variables& variables) {
  std::vector<Change> changes;
  for (const auto& [name, value] : variables) changes.push_back({name.c_str(), value.c_str()});
  Expect(Apply(Lock(), changes, Others::kRemove) == 0, "a replace succeeds");
}

std::string ValueFor(const std::string& name, int turn) {
  return std::string(turn & 1 ? 8 : 24, name.back());
}

// Our writes and libc's own, mixed, against a map.
void Model() {
  std::mt19937 random(1);
  Variables model;
  Replace(model);
  for (int turn = 0; turn < 30000; ++turn) {
    const std::string name = "V" + std::to_string(random() % 150);
    const std::string value(random() % 4, 'x');
    const unsigned choice = random() % 1000;
    if (choice < 600) {
      choice < 500 ? Set(name, value.c_str()) : void(setenv(name.c_str(), value.c_str(), 1));
      model[name] = value;
    } else if (choice < 900) {
      choice < 800 ? Set(name, nullptr) : void(unsetenv(name.c_str()));
      model.erase(name);
    } else if (choice < 999) {
      model.erase(name);
      model[name + "_NEW"] = value;
      Replace(model);
    } else {
      clearenv();
      model.clear();
    }
    if (turn % 7 == 0) Expect(Live() == model, "libc agrees with the model");
  }
}

void Report(const char* name, const long* counts) {
  printf("%s: %ld reads, %ld false misses, %ld wrong values\n", name, counts[kReads],
         counts[kMisses], counts[kWrongValues]);
}

// Each round removes the entries behind the stable ones, so that those move under the readers.
void RaceReaders(long* totals, int rounds, int fillers, bool new_names) {
  for (int round = 0; round < rounds; ++round) {
    Variables variables;
    for (int i = 0; i < 4; ++i) variables["STABLE_" + std::to_string(i)] = std::string(8, '0' + i);
    std::vector<std::string> doomed;
    for (int i = 0; i < fillers; ++i) {
      doomed.push_back("T" + std::to_string(1000000 + (new_names ? round * fillers : 0) + i));
      variables[doomed.back()] = "x";
    }
    Replace({});
    Replace(variables);
    start_readers(2);
    while (reader_count(kReads) == 0) std::this_thread::yield();
    for (int turn = 0; turn < fillers; ++turn) {
      const std::string stable = "STABLE_" + std::to_string(turn % 4);
      Set("CHURN_5", ValueFor("5", turn).c_str());
      Set(stable, ValueFor(stable, turn / 4).c_str());
      variables.erase(doomed[turn]);
      turn % 8 == 0 ? Replace(variables) : Set(doomed[turn], nullptr);
      Set("CHURN_5", nullptr);
    }
    for (int kind = 0; kind < 3; ++kind) totals[kind] += reader_count(kind);
    // Nothing stays set through a clear, so from here on only a crash would count.
    Replace({});
    Set("CHURN_5", "55555555");
    stop_readers();
  }
}

void Stress() {
  long totals[3] = {};
  while (totals[kReads] < 20000000) RaceReaders(totals, 10, 100, false);
  Report("stress", totals);
  Expect(totals[kMisses] == 0 && totals[kWrongValues] == 0, "readers see every value whole");
}

// Ever new names use up musl's dedicated arrays. After that, its getenv may return a neighbour's
// value, as docs/safety.md says; it must still never miss or crash.
void StressNewNames() {
  long totals[3] = {};
  while (totals[kReads] < 20000000) RaceReaders(totals, 50, 100, true);
  Report("stress with new names", totals);
  Expect(totals[kMisses] == 0, "readers miss nothing");
#ifdef __GLIBC__
  Expect(totals[kWrongValues] == 0, "readers see every value whole");
#endif
}

// Threads that all take the lock, for ThreadSanitizer.
void Locked() {
  std::vector<std::thread> threads;
  for (const char* const id : {"a", "b", "c", "d"}) {
    threads.emplace_back([id] {
      for (int turn = 0; turn < 3000; ++turn) {
        Apply(Lock(), {{"LEFT", id}, {"RIGHT", id}}, turn % 9 ? Others::kKeep : Others::kRemove);
        Set(std::string(id) + std::to_string(turn % 90), turn & 1 ? id : nullptr);
        const Lock lock;
        char left[2];
        Expect(GetInto(lock, "LEFT", left, sizeof left) == 1, "LEFT is set");
        Expect(strcmp(left, SecureGet(lock, "RIGHT")) == 0, "a batch is seen whole");
        Expect(Snapshot(lock).find("RIGHT=") != std::string::npos, "RIGHT is listed");
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
}

// Fails each allocation of a write in turn, libc's own too, until the write gets through.
void Faults() {
  Expect(fail_allocation != nullptr, "failing_malloc.c is linked in");
  const Variables start = {{"A", "a"}, {"B", "b"}, {"C", "c"}};
  int failures = 0;
  for (int kind = 0; kind < 5; ++kind) {
    for (long nth = 1, unused = 0; unused == 0; ++nth) {
      Replace(start);
      const std::string value = "value " + std::to_string(kind * 100000 + nth);
      std::vector<std::string> names = {"A", "NEW"};
      for (int i = 0; i < 70; ++i) names.push_back("GROW" + std::to_string(i));
      std::vector<Change> changes = {{"B", nullptr}};
      for (const std::string& name : names) changes.push_back({name.c_str(), value.c_str()});

      int error;
      fail_allocation(nth, 0);
      try {
        error = kind < 3 ? Write(Lock(), changes[kind])
                         : Apply(Lock(), changes, kind == 3 ? Others::kKeep : Others::kRemove);
      } catch (const std::bad_alloc&) {
        error = ENOMEM;
      }
      unused = fail_allocation(0, 0);
      Expect(error == 0 || error == ENOMEM, "the only error is ENOMEM");
      Expect((Live() == start) == (error != 0), "a write fails whole or happens");
      failures += error != 0;
    }
  }
  printf("faults: %d failed writes changed nothing\n", failures);
  Expect(failures > 140, "allocations did fail");
}

// After a warm-up, the same cycles must reuse the same strings and arrays.
void Bounded() {
  Replace({{"A", "a"}});
  std::vector<const void*> seen;
  for (int turn = 0; turn < 1000000; ++turn) {
    const std::string name = "V" + std::to_string(turn % 5);
    Set(name, turn % 3 ? "x" : "y");
    for (const void* address :
         {static_cast<const void*>(environ), static_cast<const void*>(*environ)}) {
      if (std::find(seen.begin(), seen.end(), address) != seen.end()) continue;
      Expect(turn < 100, "no new memory after the first cycles");
      seen.push_back(address);
    }
    Set("V" + std::to_string((turn + 3) % 5), nullptr);
  }
}

// A string that libc's own setenv made must outlive our writes too: musl would free it.
void Held() {
  for (const char* const next : {"ours", static_cast<const char*>(nullptr)}) {
    setenv("HELD", "theirs", 1);
    const char* const held = getenv("HELD");
    Set("HELD", next);
    for (int i = 0; i < 1000; ++i) setenv("OTHER", std::to_string(100000 + i).c_str(), 1);
    Expect(strcmp(held, "theirs") == 0, "a pointer from getenv stays valid");
  }
}

// Needs SECRET=value and NEIGHBOUR=kept to be inherited, and must come first.
void Wipe() {
  const char* const secret = getenv("SECRET");
  Set("SECRET", nullptr);
  WipeInherited(Lock(), "SECRET");
  Expect(memcmp(secret, "\0\0\0\0\0", 5) == 0, "the value is zeroed");
  Expect(strcmp(getenv("NEIGHBOUR"), "kept") == 0, "its neighbour is not");
}

}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string, void (*)()> cases = {
      {"wipe", Wipe},     {"model", Model},     {"stress", Stress}, {"new-names", StressNewNames},
      {"locked", Locked}, {"bounded", Bounded}, {"faults", Faults}, {"held", Held}};
  for (int i = 1; i < argc; ++i) {
    cases.at(argv[i])();
    printf("ok %s\n", argv[i]);
  }
}
