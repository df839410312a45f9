// Uses Node's private `process._handleQueue`, which is an array while the parent process has not
// yet acknowledged a handle (such as a socket) that was sent to it. If the property is missing, a
// restart at that moment goes ahead, and the restarted program may fail.
export const isSendingHandle = (): boolean => Array.isArray(Reflect.get(process, '_handleQueue'));
