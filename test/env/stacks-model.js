// The rules of native/scopes/stacks.h, as plainly as they can be put. A variable is a base value
// and a list of levels, each with the value that it shows; nothing keeps what lay beneath.
const WRITES = 'writes';

class StacksModel {
  #clock = 0;
  #variables;
  #openCheckpoints = new Map();

  constructor(values) {
    const variables = Object.entries(values).map(([name, base]) => [
      name,
      { base, levels: [], erasedAt: 0 },
    ]);
    this.#variables = new Map(variables);
  }

  real(name) {
    const { base, levels } = this.#variables.get(name);
    return levels.length > 0 ? levels.at(-1).value : base;
  }

  begin(thread, values) {
    const scope = ++this.#clock;
    for (const [name, value] of Object.entries(values)) {
      this.#variables.get(name).levels.push({ thread, scope, value, time: scope });
    }
    return scope;
  }

  end(scope) {
    this.#remove((level) => level.scope === scope);
  }

  write(thread, name, value) {
    const variable = this.#variables.get(name);
    if (this.#openCheckpoints.get(thread) > 0) {
      const own = variable.levels.findLast((level) => level.thread === thread) ?? {
        thread,
        scope: WRITES,
        fate: {},
      };
      variable.levels = variable.levels.filter((level) => level !== own);
      variable.levels.push({ ...own, value, time: ++this.#clock, isUndone: false });
    } else if (variable.levels.length > 0) {
      variable.levels.at(-1).value = value;
    } else {
      variable.base = value;
    }
  }

  erase(name) {
    const variable = this.#variables.get(name);
    variable.base = undefined;
    for (const level of variable.levels) level.value = undefined;
    variable.erasedAt = ++this.#clock;
  }

  /** Returns the function that restores it. */
  checkpoint(thread) {
    const time = ++this.#clock;
    const saved = [...this.#variables.values()].map((variable) => ({
      variable,
      base: variable.base,
      levels: variable.levels.map((level) => ({ ...level })),
    }));
    if (thread !== 'main') this.#countCheckpoints(thread, 1);
    return () => {
      for (const each of saved) this.#restore(thread, time, each);
      if (thread !== 'main' && this.#countCheckpoints(thread, -1) === 0) this.#commit(thread);
    };
  }

  terminate(thread) {
    this.#remove((level) => level.thread === thread && (level.scope !== WRITES || level.isUndone));
    this.#commit(thread);
  }

  #restore(thread, time, { variable, base, levels }) {
    const isOwn = (level) => level.thread === thread;
    const unlessErased = (value) => (variable.erasedAt > time ? undefined : value);
    const others = variable.levels.filter((level) => !isOwn(level));
    if (thread === 'main') {
      const committed = levels.findLast((level) => level.fate?.isCommitted && !level.isUndone);
      variable.base = unlessErased(committed ? committed.value : base);
      for (const level of others) level.isUndone ||= level.time > time;
    } else {
      const times = (list) => String(list.filter(isOwn).map((level) => level.time));
      if (times(levels) === times(variable.levels)) return;
    }
    const own = levels
      .filter(isOwn)
      .map((level) => ({ ...level, value: unlessErased(level.value), isUndone: false }));
    variable.levels = [...others, ...own].sort((a, b) => a.time - b.time);
  }

  #countCheckpoints(thread, change) {
    this.#openCheckpoints.set(thread, (this.#openCheckpoints.get(thread) ?? 0) + change);
    return this.#openCheckpoints.get(thread);
  }

  #remove(isEnding) {
    for (const variable of this.#variables.values()) {
      variable.levels = variable.levels.filter((level) => !isEnding(level));
    }
  }

  #commit(thread) {
    for (const variable of this.#variables.values()) {
      const index = variable.levels.findIndex(
        (level) => level.thread === thread && level.scope === WRITES,
      );
      if (index < 0) continue;
      const [{ value, fate }] = variable.levels.splice(index, 1);
      fate.isCommitted = true;
      if (index === 0) variable.base = value;
      else variable.levels[index - 1].value = value;
    }
  }
}

module.exports = { StacksModel };
