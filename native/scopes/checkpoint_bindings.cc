// Exports checkpoints to JavaScript, which stores each as an object of numbers and strings.
// stacks.h explains checkpoints, and src/addon/writer.ts describes each export.
#include <cstdlib>

#include "../bridge.h"
#include "../threads/write_pause.h"
#include "checkpoints.h"

namespace libc_env {
namespace {

// Serializes layers for JavaScript to store. Each layer becomes "scope made_at raised_at is_own
// name=value\0", without the "=value" if the variable is unset.
std::string ToText(const std::vector<SavedLayer>& layers) {
  std::string text;
  for (const SavedLayer& layer : layers) {
    for (const Time number : {layer.scope, layer.made_at, layer.raised_at, Time{layer.is_own}}) {
      text.append(std::to_string(number)).append(" ");
    }
    text.append(layer.name);
    if (layer.value) text.append("=").append(*layer.value);
    text.push_back('\0');
  }
  return text;
}

// The reverse of ToText. Batch has split each item at '=', so item.name starts with the numbers.
std::vector<SavedLayer> ToLayers(const Batch& text) {
  std::vector<SavedLayer> layers;
  for (const Change& item : text.changes) {
    Time numbers[4];
    char* rest = const_cast<char*>(item.name);
    for (Time& number : numbers) number = strtoll(rest, &rest, 10);
    layers.push_back(
        {numbers[0], numbers[1], numbers[2], numbers[3] != 0, rest + 1, Copy(item.value)});
  }
  return layers;
}

Napi::Value JsTakeCheckpoint(const Info& info) {
  const bool is_main_thread = info[0].ToBoolean();
  const Checkpoint checkpoint = TakeCheckpoint(Lock(), is_main_thread);
  Napi::Object saved = Napi::Object::New(info.Env());
  saved["takenAt"] = Integer(info.Env(), checkpoint.taken_at);
  saved["base"] = ToJs(info.Env(), checkpoint.base);
  saved["layers"] = ToJs(info.Env(), ToText(checkpoint.layers));
  return saved;
}

Napi::Value JsRestoreCheckpoint(const Info& info) {
  const auto saved = info[0].As<Napi::Object>();
  Checkpoint checkpoint = {saved.Get("takenAt").ToNumber().Int64Value(), std::nullopt, {}};
  if (saved.Get("base").IsString()) checkpoint.base = Bytes(saved.Get("base"));
  checkpoint.layers = ToLayers(Batch(saved.Get("layers")));
  std::string names;
  const int error = RestoreCheckpoint(WriteLock(), checkpoint, names);
  return error ? Integer(info.Env(), -error) : ToJs(info.Env(), names);
}

}  // namespace

void ExportCheckpoints(Napi::Object exports) {
  Export<JsTakeCheckpoint>(exports, "takeCheckpoint");
  Export<JsRestoreCheckpoint>(exports, "restoreCheckpoint");
}

}  // namespace libc_env
