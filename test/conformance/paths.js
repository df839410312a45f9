const { deepStrictEqual: same, strictEqual: is, throws } = require('node:assert');
const { delimiter } = require('node:path');
const { ENV } = require('libc-env');
const probe = require('../fixtures/probe');

const list = (...dirs) => dirs.join(delimiter);

module.exports = (test) => {
  test('adding to an unset or empty search path makes no empty entry', () => {
    for (const start of [undefined, '']) {
      for (const add of [ENV.prependPath, ENV.appendPath]) {
        ENV.LIST = start;
        same(ENV.getPaths('LIST'), []);
        is(add('LIST', '/a'), ENV);
        is(probe.getenv('LIST'), '/a');
      }
    }
  });

  test('adding a directory that a search path already has moves that directory', () => {
    ENV.LIST = list('/a', '/b', '/c', '/b');
    ENV.prependPath('LIST', '/b');
    is(probe.getenv('LIST'), list('/b', '/a', '/c'));
    ENV.appendPath('LIST', '/a').appendPath('LIST', '/d');
    same(ENV.getPaths('LIST'), ['/b', '/c', '/a', '/d']);
  });

  test('a directory that a search path cannot hold is refused', () => {
    ENV.LIST = '/a';
    for (const dir of ['', '/b\0', delimiter === ':' ? '/b:/c' : '/b"']) {
      throws(() => ENV.appendPath('LIST', dir), { code: 'ERR_INVALID_ARG_VALUE' });
    }
    throws(() => ENV.prependPath('LIST', undefined), { code: 'ERR_INVALID_ARG_TYPE' });
    is(probe.getenv('LIST'), '/a');
  });

  test.posix('adding to a search path keeps its empty entries and raw bytes', () => {
    probe.setenv('LIST', ':/\xff');
    ENV.appendPath('LIST', '/b');
    same([probe.getenv('LIST'), ENV.getPaths('LIST')], [':/\xff:/b', ['', '/\udcff', '/b']]);
  });

  test.windows('a Windows search path quotes semicolons and ignores case', () => {
    ENV.LIST = 'C:\\a;;"C:\\b;c";"C:\\open';
    same(ENV.getPaths('LIST'), ['C:\\a', 'C:\\b;c', 'C:\\open']);
    ENV.appendPath('LIST', 'c:\\B;C').appendPath('list', 'C:\\A');
    is(probe.getenv('LIST'), '"C:\\open";"c:\\B;C";C:\\A');
  });

  test.windows('a Windows search path of only semicolons has no entries', () => {
    ENV.LIST = ';;';
    same(ENV.getPaths('LIST'), []);
    ENV.appendPath('LIST', 'C:\\a');
    is(probe.getenv('LIST'), 'C:\\a');
  });
};
