// What the records of instances.ts hold.

/** Stands for a key that nothing derives. */
export const NO_NODE = -1;

/** The fields that open a record. The nodes of its heads follow, those of its inputs, and the values of its keys. */
export const INSTANCE_CLAUSE = 0;
/** 1 if a goal about keys is not known to be true, so that the instance depends on a choice. */
export const INSTANCE_IS_OPEN = 1;
export const INSTANCE_FIELDS = 2;
