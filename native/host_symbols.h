// Every symbol that the addon borrows from the executable that hosts it. None is a part of
// Node-API, so each is looked up at run time and may be missing.
#pragma once

namespace libc_env {

// A symbol as the linker spells it on POSIX and on Windows. Null where we do not look for it.
struct HostSymbol {
  const char* posix;
  const char* windows;
};

// Null if the host does not export it.
void* FindHostSymbol(HostSymbol symbol);

template <typename Function>
Function* FindHostFunction(HostSymbol symbol) {
  return reinterpret_cast<Function*>(FindHostSymbol(symbol));
}

// node::per_process::env_var_mutex, which Node's process.env takes. Without it we use a mutex of
// our own, which orders only the threads that use this binary.
constexpr HostSymbol kEnvVarMutex = {"_ZN4node11per_process13env_var_mutexE", nullptr};

// node::per_process::system_environment, the virtual table of its class node::RealEnvStore, and
// node::KVStore::Clone. Without all three, threads/copy_guard.h is not installed.
constexpr HostSymbol kSystemEnvironment = {"_ZN4node11per_process18system_environmentE", nullptr};
constexpr HostSymbol kRealEnvStoreTable = {"_ZTVN4node12RealEnvStoreE", nullptr};
constexpr HostSymbol kCloneEnvironment = {"_ZNK4node7KVStore5CloneEPN2v87IsolateE", nullptr};

// v8::Isolate::GetCurrent, for the two notifications below.
constexpr HostSymbol kCurrentIsolate = {"_ZN2v87Isolate10GetCurrentEv",
                                        "?GetCurrent@Isolate@v8@@SAPEAV12@XZ"};

// Makes Date forget its time zone. Without it, src/intl/timezone.ts asks the runtime instead.
constexpr HostSymbol kDateTimeChanged = {
    "_ZN2v87Isolate39DateTimeConfigurationChangeNotificationENS0_17TimeZoneDetectionE",
    "?DateTimeConfigurationChangeNotification@Isolate@v8@@QEAAXW4TimeZoneDetection@12@@Z"};

// Makes Intl forget its default locale. Without it, or without one of ICU's functions below,
// libc-env/locale refuses to load. On Windows, ICU takes no locale from the environment.
constexpr HostSymbol kLocaleChanged = {"_ZN2v87Isolate37LocaleConfigurationChangeNotificationEv",
                                       nullptr};

// ICU's major version completes these names.
constexpr const char* kIcuCanonicalize = "uloc_canonicalize_";
constexpr const char* kIcuToLanguageTag = "uloc_toLanguageTag_";
constexpr const char* kIcuSetDefault = "uloc_setDefault_";

// node::ResetStdio, which Node calls as it exits. Without it, a restart leaves the terminal and the
// pipes in the modes that the first run gave them.
constexpr HostSymbol kResetStdio = {"_ZN4node10ResetStdioEv", nullptr};

// Lists libuv's streams. Without it, a restart loses output that is waiting for a full pipe.
constexpr HostSymbol kUvWalk = {"uv_walk", nullptr};

}  // namespace libc_env
