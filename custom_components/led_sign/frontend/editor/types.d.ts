// What the editor's modules hand each other, and what its commands answer.

import type { Film, Hass, Sign } from "../types.js";

/** The fields of an action, as JSON. */
export type Fields = Record<string, any>;

/** Reasons, by a field's name or by its path such as `regions.2.icon`. */
export type Errors = Record<string, string>;

/** A live page, or a program that the controller stores. */
export type Kind = "page" | "program";

export interface Size {
  width: number;
  height: number;
}

export interface Box extends Size {
  x: number;
  y: number;
}

/** Only a stored program has more than one item in a region. They take turns. */
export interface Region {
  box: Box;
  items: Fields[];
}

/** A page or a program, in the one shape that the editor works on. */
export interface Design {
  /** Its name, and when and for how long it is shown. */
  settings: Fields;
  regions: Region[];
}

export interface Place {
  region: number;
  item: number;
}

export interface SignEntry {
  entry_id: string;
  name: string;
  entity_id: string;
  loaded: boolean;
}

export interface SignDetails extends Sign {
  name: string;
  entity_id: string;
  shades: boolean;
  max_regions: number;
  max_brightness: number;
  features: string[];
  clocks: string[];
  checked: boolean;
}

export interface Page {
  id: string;
  name: string;
  data: Fields;
  revision: string;
}

export interface StoredProgram {
  number: number | null;
  name: string;
  ours: boolean;
  source: Fields | null;
  size: number | null;
}

export interface Stored {
  revision: string;
  limit: number;
  free_space: number | null;
  programs: StoredProgram[];
}

/** A draft as the server drew it. */
export interface Drawn {
  film: Film | null;
  errors: Errors;
  warnings: string[];
  /** Why the sign would skip the page just now. */
  hidden: string | null;
  entity_ids: string[];
  stale_in: number | null;
}

/** What every view needs of the panel. It fires `hass` when that changes. */
export interface App extends EventTarget {
  hass: Hass;
  /** Sends one of the `led_sign/editor/` commands. */
  ask(command: string, data?: Fields): Promise<any>;
  go(path: string, options?: { replace?: boolean }): void;
  toast(message: string): void;
  /** Runs work, and tells the user if it fails. */
  attempt<T>(work: () => Promise<T>): Promise<T | undefined>;
  /** Where dialogs go. */
  layer: HTMLElement;
}

export interface View {
  title: string;
  root: HTMLElement;
  /** Where the arrow leads. Without it, the toolbar has the menu button. */
  back?: string;
  tools?: HTMLElement[];
  tabs?: HTMLElement;
  /** Whether leaving would lose work. */
  unsaved?: () => boolean;
}

/** Merges a patch into the values. Changes of one `group` in a row are undone as one. */
export type Change = (patch: Fields, group?: string) => void;

export interface Control {
  root: HTMLElement;
  show(values: Fields, errors: Errors): void;
}

/** One row of a form. */
export interface Field {
  /** The fields whose mistakes appear beside it. */
  names: string[];
  build(change: Change): Control;
  when?: (values: Fields) => unknown;
}
