// The platform layer as a plain program, for sanitizers and for libcs that have no Node here.
// platform_test CASE...
#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <random>
#include <set>
#include <thread>

#include "../../native/environment.h"
#include "../../native/fast_read/watch.h"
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

void Report(const char* name) {
  printf("%s: %ld reads, %ld false misses, %ld wrong values\n", name, reader_count(kReads),
         reader_count(kMisses), reader_count(kWrongValues));
  Expect(reader_count(kMisses) == 0 && reader_count(kWrongValues) == 0, "readers see every value");
  memset(reader_counts, 0, sizeof reader_counts);
}

Variables Stable() {
  Variables variables;
  for (int i = 0; i < 4; ++i) variables["STABLE_" + std::to_string(i)] = std::string(8, '0' + i);
  return variables;
}

// Each round removes the entries on both sides of the stable ones, under the readers.
void RaceReaders(int reader) {
  Variables variables = Stable();
  std::vector<std::string> doomed;
  for (int i = 0; i < 100; ++i) {
    doomed.push_back((i % 2 ? "A" : "Z") + std::to_string(1000 + i));
    variables[doomed.back()] = "x";
  }
  Replace({});
  Replace(variables);
  start_readers(reader, 2);
  for (int turn = 0; turn < 100; ++turn) {
    const std::string stable = "STABLE_" + std::to_string(turn % 4);
    Set("CHURN_5", ValueFor("5", turn).c_str());
    Set(stable, ValueFor(stable, turn / 4 + 1).c_str());
    Setenv(Lock(), {stable.c_str(), ValueFor(stable, turn / 4).c_str()}, true);
    variables.erase(doomed[turn]);
    turn % 8 == 0 ? Replace(variables) : Set(doomed[turn], nullptr);
    Set("CHURN_5", nullptr);
  }
  stop_readers();
}

void Stress() {
  for (int round = 0; round < 600; ++round) RaceReaders(round % 3);
  Report("stress");
}

// Other code's unsetenv shifts the entries of our array while nobody reads. Then we write.
void AfterForeignShift() {
  Replace({});
  Replace(Stable());
  for (int round = 0; round < 3000; ++round) {
    Set("OTHER_00", "another variable's");
    if (round % 2) Set("CHURN_5", "55555555");
    unsetenv("OTHER_00");
    start_readers(round % 4 < 2 ? kGetenv : kTwice, 1);
    Set("OTHER_00", "another variable's");
    Set("OTHER_00", nullptr);
    stop_readers();
    Set("CHURN_5", nullptr);
  }
  Report("after a foreign shift");
}

// Spends the budget on ever new sets of twenty names, which need no new strings. The cases after
// this one run on the overflow array.
void Spend() {
  Replace(Stable());
  std::mt19937 random(2);
  std::set<char**> arrays;
  const auto churn = [&] {
    for (int turn = 0; turn < 20000; ++turn) {
      Set("V" + std::to_string(random() % 20), random() % 2 ? "x" : nullptr);
      arrays.insert(environ);
      // Twice, so that the reserve goes too.
      for (int step = 0; step < 4; ++step) {
        Set("AGAIN", step % 2 ? nullptr : "x");
        arrays.insert(environ);
      }
    }
    return arrays.size();
  };
  for (size_t before = 0, rounds = 0; churn() > before; before = arrays.size()) {
    Expect(++rounds < 20, "in the end no more arrays are made");
  }
  Expect(arrays.size() > 1000, "sequences had arrays of their own");
  Expect(arrays.size() * 32 * sizeof(char*) < 16 << 20, "the arrays fit the budget");
}

// Entries move now, so a reader that loads a slot twice has no promise.
void StressPastBudget() {
  for (int round = 0; round < 600; ++round) RaceReaders(kWalk);
  Report("past the budget");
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

// Watches, which mostly take no lock, beside batches. Needs SECRET to be inherited.
void Unlocked() {
  Apply(Lock(), {{"LEFT", "0"}, {"RIGHT", "0"}}, Others::kKeep);
  std::atomic<int> written{0};
  std::atomic<long> unlocked{0};
  constexpr int kRounds = 2000;
  const auto reader = [&] {
    Watches watches;
    const int64_t tickets[] = {watches.Start("LEFT", 0), watches.Start("RIGHT", 0),
                               watches.Start("SECRET", 0)};
    const auto read = [&](int which) {
      Watch* watch = watches.Find(tickets[which]);
      Expect(watch != nullptr, "a ticket lasts");
      watches.NeedsNoUpdate(*watch) ? void(++unlocked) : void(watches.Update(Lock(), *watch));
      return atoi(watch->entry.c_str() + std::min(watch->entry.size(), watch->name.size() + 1));
    };
    for (int turn = 0, floor = 0; floor < kRounds; ++turn) {
      floor = written;
      const int first = read(turn & 1), second = read(~turn & 1);
      Expect(first >= floor, "a read is never stale");
      Expect(second >= first, "a batch is one step");
      read(2);
    }
  };
  std::thread readers[] = {std::thread(reader), std::thread(reader)};
  for (int round = 1; round <= kRounds; ++round) {
    const std::string text = std::to_string(round);
    Apply(Lock(), {{"LEFT", text.c_str()}, {"RIGHT", text.c_str()}}, Others::kKeep);
    written = round;
    Set("OTHER", round % 2 ? "x" : nullptr);
    if (round == kRounds / 2) WipeInitialValues(Lock(), "SECRET");
    std::this_thread::sleep_for(std::chrono::microseconds(50));
  }
  for (std::thread& thread : readers) thread.join();
  Expect(unlocked > kRounds, "reads did without the lock");
}

// Fails each allocation of a write in turn, libc's own too, until the write gets through.
void Faults() {
  Expect(fail_allocation != nullptr, "failing_malloc.c is linked in");
  const Variables start = {{"A", "a"}, {"B", "b"}, {"C", "c"}};
  int failures = 0;
  for (int kind = 0; kind < 5; ++kind) {
    for (long nth = 1, unused = 0; unused == 0; ++nth) {
      Replace(start);
      // New, and so long that each entry is an allocation of its own.
      static int serial = 0;
      const std::string value = std::string(2000, 'v') + std::to_string(++serial);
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
    const std::string doomed = "V" + std::to_string((turn + 3) % 5);
    turn % 4 ? Set(doomed, nullptr) : void(unsetenv(doomed.c_str()));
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
  WipeInitialValues(Lock(), "SECRET");
  Expect(memcmp(secret, "\0\0\0\0\0", 5) == 0, "the value is zeroed");
  Expect(strcmp(getenv("NEIGHBOUR"), "kept") == 0, "its neighbour is not");
}

}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string, void (*)()> cases = {{"wipe", Wipe},
                                                   {"model", Model},
                                                   {"stress", Stress},
                                                   {"spend", Spend},
                                                   {"past-budget", StressPastBudget},
                                                   {"shift", AfterForeignShift},
                                                   {"unlocked", Unlocked},
                                                   {"locked", Locked},
                                                   {"bounded", Bounded},
                                                   {"faults", Faults},
                                                   {"held", Held}};
  for (int i = 1; i < argc; ++i) {
    cases.at(argv[i])();
    printf("ok %s\n", argv[i]);
  }
}
