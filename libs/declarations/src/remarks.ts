/** What a careful reader must know about an answer. */
export interface Remarks {
  notes?: readonly string[];
  /** Those that change how a figure must be read. Say each once: an answer's `notes` gain its cautions. */
  cautions?: readonly string[];
}
