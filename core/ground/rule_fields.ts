/** The fields that open each record in `GroundState.rules`. The head atoms follow, then the body literals. */
export const RULE_POSITION = 0;
/** The number of head atoms, or -1 for a choice of one atom. */
export const RULE_HEAD_SIZE = 1;
export const RULE_BODY_SIZE = 2;
export const RULE_FIELDS = 3;
