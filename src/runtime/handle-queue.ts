// Node's `process._handleQueue`, an array while a handle sent to the parent is not acknowledged.
// Where it is missing, a restart at that moment is not refused, and the next run may fail.
export const isSendingHandle = (): boolean => Array.isArray(Reflect.get(process, '_handleQueue'));
