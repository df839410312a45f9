// Compiled, never run: test/types.test.js expects no error here.
import { spawn } from 'node:child_process';
import {
  checkpoint,
  ENV,
  getenv,
  getenvR,
  KeyError,
  restartFor,
  restartWith,
  setenv,
} from 'libc-env';
import type { Env, Override, Source, Sources, Value } from 'libc-env';
import 'libc-env/locale';
import 'libc-env/register';
import 'libc-env/vitest';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...proof: Same<Actual, Expected> extends true ? [] : [never]): void;
};

typeOf(ENV.fetch('A')).is<string>();
typeOf(ENV.fetch('A', 1)).is<string | number>();
typeOf(ENV.fetch('A', undefined)).is<string | undefined>();
typeOf(ENV.fetch('A', (name) => name.length)).is<string | number>();
typeOf(ENV.secure.fetch('A', null)).is<string | null>();
typeOf(ENV.get('A')).is<string | undefined>();
typeOf(ENV.HOME).is<string | undefined>();
typeOf(ENV.size).is<number>();
typeOf(ENV.fetchValues('A', 'B')).is<[string, string]>();
typeOf(ENV.valuesAt('A')).is<[string | undefined]>();
typeOf(ENV.set('A', new Uint8Array())).is<Uint8Array<ArrayBuffer>>();
typeOf(ENV.delete('A')).is<string | undefined>();
typeOf(ENV.delete('A', () => 0)).is<string | number>();
typeOf(ENV.slice('A').A).is<string | undefined>();
typeOf(ENV.toObject()).is<Record<string, string>>();
typeOf(ENV.toObject((name, value) => [name, value.length])).is<Record<string, number>>();
typeOf([...ENV]).is<[string, string][]>();
typeOf(ENV.getBytes('A')).is<Buffer | undefined>();
typeOf(ENV.with({ A: '1' }, () => 1)).is<number>();
typeOf(ENV.with({ A: null }, () => Promise.resolve(1))).is<Promise<number>>();
typeOf(getenv('A')).is<string | undefined>();
typeOf(getenvR('A', Buffer.alloc(1))).is<number>();
typeOf(setenv('A', 'b', false)).is<boolean>();
typeOf(new KeyError('A').key).is<string>();

interface Settings {
  A: string;
  B?: string;
}
declare const settings: Settings;
ENV.update(settings, process.env, ENV, new Map([['A', 'b']]), [['A', null]]).replace(ENV);
ENV.update({ A: 'b' }, { C: undefined }, (name, old) => name + old);
ENV.replace({ ...ENV.slice('A'), B: Buffer.alloc(1) });
ENV.HOME = '/';
ENV['A-B'] = undefined;
delete ENV.HOME;
spawn('env', { env: ENV });
{
  using scope = ENV.override(settings);
  scope.restore();
}

export const open = () => ENV.override({ A: '1' });
export const { update, secure, toObject, with: within } = ENV;
export const chained = ENV.clear();
export const named: [Env, Override, Source<Settings>, Value] = [ENV, open(), settings, ''];
export function scoped<T>(fn: () => T): T {
  return ENV.with({ A: '1' }, fn);
}
export function scopedLater<T>(fn: () => Promise<T>): Promise<T> {
  return ENV.with({ A: '1' }, fn);
}
declare const thenable: PromiseLike<number>;
typeOf(ENV.with({}, () => thenable)).is<Promise<number>>();
typeOf(ENV.with({}, () => JSON.parse('1'))).is<ReturnType<typeof JSON.parse>>();

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- as users declare it
  namespace NodeJS {
    interface ProcessEnv {
      STAGE?: 'test' | 'live';
    }
  }
}
typeOf(ENV.STAGE).is<'test' | 'live' | undefined>();

restartFor('A', 'B');
restartWith(settings);
restartWith({ A: ENV.A, B: null });
typeOf(checkpoint()).is<Override>();

export function passOn(vars: Source, ...more: Sources): void {
  ENV.update(vars, ...more).replace(vars);
  ENV.with(vars, () => restartWith(vars));
}
passOn({ A: '1', B: undefined }, new Map([['A', 'b']]), process.env, ENV);
// @ts-expect-error -- the default is no `any`
passOn({ A: 1 });

// @ts-expect-error -- the check itself can fail
typeOf(ENV.get('A')).is<string>();
// @ts-expect-error -- nothing is coerced
ENV.set('A', 1);
// @ts-expect-error -- nor in bulk
ENV.update({ A: 1 });
// @ts-expect-error -- nor as a property
ENV.A = 1;
// @ts-expect-error -- a string is no source
ENV.replace('A=1');
// @ts-expect-error -- members win
ENV.keys = 'x';
// @ts-expect-error -- setenv does not delete
setenv('A', undefined);
// @ts-expect-error -- secure is read-only
typeOf(ENV.secure.set);
