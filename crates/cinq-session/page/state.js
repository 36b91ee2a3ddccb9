// The present step. Moving makes or undoes the stores on the way, in the run's own tables.

/** @import { Run } from "./run.js" */
/** @import { Store } from "./trace.js" */

export class State {
  /** How to undo each store that has been made, oldest first. @type {(() => void)[]} */
  #undo = [];

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.step = run.first;
  }

  /** The last step's record, which holds the registers. */
  get record() {
    return this.run.at(this.step);
  }

  /** The top frame of CTX, or 0. */
  get top() {
    return this.run.top(this.step);
  }

  /** @param {number} goal A step in the window. */
  seek(goal) {
    while (this.step < goal) {
      this.step += 1;
      for (const store of this.record.stores ?? []) this.#undo.push(this.#make(store));
    }
    for (; this.step > goal; this.step -= 1) {
      this.record.stores?.forEach(() => this.#undo.pop()?.());
    }
  }

  /**
   * Makes `store`, and gives what undoes it.
   * @param {Store} store
   * @returns {() => void}
   */
  #make(store) {
    const { envs, objects } = this.run;
    if ("env" in store) {
      const { bindings } = envs[store.env];
      const binding = bindings.find(({ name }) => name === store.name);
      if (binding) return assign(binding, "value", store.value);
      bindings.push({ name: store.name, value: store.value });
      return () => bindings.pop();
    }
    if ("becomes" in store) return assign(objects, store.object, store.becomes);
    const object = objects[store.object];
    if ("text" in store) {
      const text = object.text ?? "";
      const start = skipCharacters(text, 0, store.index);
      const end = skipCharacters(text, start, [...store.text].length);
      return assign(object, "text", text.slice(0, start) + store.text + text.slice(end));
    }
    const items = object.items ?? [];
    const [length, dropped] = [items.length, items.slice(store.length)];
    const replaced = items.slice(store.index, store.index + store.items.length);
    store.items.forEach((item, at) => (items[store.index + at] = item));
    items.length = store.length;
    return () => {
      dropped.forEach((item) => items.push(item));
      replaced.forEach((item, at) => (items[store.index + at] = item));
      items.length = length;
    };
  }
}

/**
 * @template T
 * @template {keyof T} K
 * @param {T} target
 * @param {K} key
 * @param {T[K]} value
 */
function assign(target, key, value) {
  const old = target[key];
  target[key] = value;
  return () => (target[key] = old);
}

/**
 * The trace counts scalar values, and JavaScript counts UTF-16 units.
 * @param {string} text
 * @param {number} at
 * @param {number} count
 */
function skipCharacters(text, at, count) {
  for (let left = count; left > 0; left -= 1) at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  return at;
}
