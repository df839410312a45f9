// The platform layer as a plain program, for sanitizers and for libcs that have no Node here.
// platform_test CASE...
#include <sys/resource.h>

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
#include <utility>

#include "../../native/environment.h"
#include "../../native/fast_read/watch.h"
#include "../../native/linux/safe_writes/entry_list.h"
#include "../../native/scopes/checkpoints.h"
#include "../../native/scopes/layered_write.h"
#include "../../native/scopes/scopes.h"
#include "../../native/threads/write_pause.h"
#include "../fixtures/readers.h"
#include "checks.h"

using namespace libc_env;

extern "C" __attribute__((weak)) long fail_allocation(long nth, size_t size);

namespace {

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

// Threads whose scopes, checkpoints and holds overlap, and that end with a scope open.
void Stacks() {
  const Variables start = {{"A", "a"}, {"B", "b"}};
  Replace(start);
  std::vector<std::thread> threads;
  for (const char* const id : {"1", "2", "3", "4"}) {
    threads.emplace_back([id] {
      Time open = Begin({{"A", id}});
      for (int turn = 0; turn < 3000; ++turn) {
        const Time next = Begin({{"A", id}, {"B", turn % 3 ? id : nullptr}, {"NEW", id}});
        Expect(EndScope(WriteLock(), std::exchange(open, next)) == 0, "a scope ends");
        const Checkpoint saved = TakeCheckpoint(Lock(), false);
        Expect(LayeredWrite({turn % 2 ? "A" : "WRITTEN", id}) == 0, "a write succeeds");
        if (turn % 100 == 0) {
          const WritePause pause;
          const std::string before = Snapshot(Lock());
          std::this_thread::yield();
          Expect(Snapshot(Lock()) == before, "no other thread writes during a write pause");
        }
        std::string names;
        Expect(RestoreCheckpoint(WriteLock(), saved, names) == 0, "a checkpoint is restored");
      }
      EndThread(WriteLock());
    });
  }
  for (std::thread& thread : threads) thread.join();
  Expect(Live() == start, "the original is back after the last scope");
}

// Runs `attempt` with its nth allocation failing. Returns its errno, and whether it got that far.
template <typename Attempt>
std::pair<int, bool> WithFailure(long nth, Attempt attempt) {
  int error;
  fail_allocation(nth, 0);
  try {
    error = attempt();
  } catch (const std::bad_alloc&) {
    error = ENOMEM;
  }
  return {error, fail_allocation(0, 0) == 0};
}

// Fails each allocation of each step of a scope and of a checkpoint in turn.
void StackFaults() {
  Expect(fail_allocation != nullptr, "failing_malloc.c is linked in");
  int failures = 0;
  for (long nth = 1, reached = 1; reached; ++nth) {
    // From libc, so that writing them back needs new strings.
    Replace({});
    const std::string suffix = std::to_string(nth), value = std::string(2000, 'v') + suffix;
    const std::string gone = "GONE" + suffix, added = "NEW" + suffix;
    setenv("A", ("old" + value).c_str(), 1);
    setenv(gone.c_str(), value.c_str(), 1);
    const Variables start = Live();
    const std::vector<Change> changes = {
        {"A", value.c_str()}, {gone.c_str(), nullptr}, {added.c_str(), "n"}};
    reached = 0;
    const auto fails = [&](auto attempt) {
      const auto [error, has_failed_allocation] = WithFailure(nth, attempt);
      reached |= has_failed_allocation;
      failures += error != 0;
      return error != 0;
    };

    Time scope;
    if (fails([&] { return BeginScope(WriteLock(), changes, scope); })) {
      Expect(Live() == start && !IsInScope(Lock(), "A"),
             "a scope that cannot begin has changed nothing");
      scope = Begin(changes);
    }
    Expect(!fails([&] { return EndScope(WriteLock(), scope); }) && Live() == start,
           "a scope always ends");

    const Checkpoint saved = TakeCheckpoint(Lock(), false);
    if (fails([&] { return LayeredWrite({"WRITTEN", value.c_str()}); })) {
      Expect(Live() == start, "a write that fails has changed nothing");
    }
    Begin(changes);
    const Variables inside = Live();
    std::string names;
    if (fails([&] { return RestoreCheckpoint(WriteLock(), saved, names); })) {
      Expect(Live() == inside, "a checkpoint that fails has changed nothing");
      Expect(RestoreCheckpoint(WriteLock(), saved, names) == 0, "and can be tried again");
    }
    Expect(Live() == start, "a checkpoint ends the scopes that began after it");

    Begin(changes);
    fails([] { return EndThread(WriteLock()), 0; });
    Expect(Live() == start, "a thread's scopes always end with it");
  }
  printf("stack faults: %d failed steps changed nothing\n", failures);
  Expect(failures > 30, "allocations did fail");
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

std::pair<std::string, std::string> NamesWithOneHash() {
  std::map<NameHash, std::string> names;
  for (int i = 0;; ++i) {
    const std::string name = "N" + std::to_string(i);
    const auto [earlier, is_new] = names.emplace(HashName(name), name);
    if (!is_new) return {earlier->second, name};
  }
}

void Collision() {
  const auto [first, second] = NamesWithOneHash();
  Replace({{first, "1"}, {second, "2"}});
  Set(second, "changed");
  Expect(Live() == Variables{{first, "1"}, {second, "changed"}}, "only the named one changes");
  Set(second, nullptr);
  Expect(Live() == Variables{{first, "1"}}, "only the named one is removed");
}

// Must come first, as only the first write maps memory for the arrays. RLIMIT_AS makes the mapping
// fail, and RLIMIT_DATA the call that makes it writable.
void NoMapping() {
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit usual;
    getrlimit(resource, &usual);
    const rlimit tight = {4 << 20, usual.rlim_max};
    setrlimit(resource, &tight);
    bool has_thrown = false;
    try {
      Write(Lock(), {"NEW", "1"});
    } catch (const std::bad_alloc&) {
      has_thrown = true;
    }
    setrlimit(resource, &usual);
    Expect(has_thrown && !getenv("NEW"), "a write that cannot map memory changes nothing");
  }
  Set("NEW", "1");
  Expect(Live().at("NEW") == "1", "the same write succeeds later");
}

#ifdef LIKE_APPLE
void Secure() {
  Set("SETTING", "value");
  Expect(IsSameValue(SecureGet(Lock(), "SETTING"), "value"), "an ordinary process gets the value");
  is_privileged = true;
  Expect(!SecureGet(Lock(), "SETTING"), "a privileged process does not");
}
#endif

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
                                                   {"stacks", Stacks},
                                                   {"stack-faults", StackFaults},
                                                   {"collision", Collision},
                                                   {"no-mapping", NoMapping},
#ifdef LIKE_APPLE
                                                   {"secure", Secure},
#endif
                                                   {"held", Held}};
  for (int i = 1; i < argc; ++i) {
    cases.at(argv[i])();
    printf("ok %s\n", argv[i]);
  }
}
