// What the card and the editor use of Home Assistant, and what the integration sends them.

export interface Locale {
  language: string;
  number_format: string;
  time_format: string;
  date_format: string;
  time_zone: string;
  first_weekday: string;
}

export interface EntityState {
  entity_id: string;
  state: string;
  attributes: Record<string, any>;
}

export interface EntityEntry {
  entity_id: string;
  device_id?: string;
  platform?: string;
  translation_key?: string;
}

export interface Request {
  type: string;
  [field: string]: unknown;
}

export interface Connection {
  connected: boolean;
  addEventListener(event: string, listener: () => void): void;
  removeEventListener(event: string, listener: () => void): void;
  subscribeMessage(
    onEvent: (event: any) => void,
    request: Request,
    options?: { resubscribe?: boolean },
  ): Promise<() => Promise<void>>;
}

export interface Hass {
  connection: Connection;
  language: string;
  locale: Locale;
  config: { time_zone: string; components: string[] };
  user?: { id: string; is_admin: boolean };
  states: Record<string, EntityState | undefined>;
  entities: Record<string, EntityEntry | undefined>;
  devices: Record<string, { name: string | null; name_by_user: string | null } | undefined>;
  callWS(request: Request): Promise<any>;
  fetchWithAuth(path: string, init?: RequestInit): Promise<Response>;
  formatEntityState(state: EntityState, value?: string): string;
  localize(key: string, values?: Record<string, unknown>): string;
}

/** Why a websocket command failed. */
export interface Refusal {
  code?: string;
  message?: string;
  translation_domain?: string;
  translation_key?: string;
  translation_placeholders?: Record<string, string>;
}

/** Frames stacked in one PNG, each with its milliseconds. */
export interface Film {
  png: string;
  durations: number[];
  /** It redraws the film before it, so its motion does not start again. */
  continues?: boolean;
}

export interface Sign {
  device_id: string;
  width: number;
  height: number;
  colors: Record<string, number[]>;
  color: string | null;
  effects: string[];
  duration: number;
}

/** A message as the card composes it. It has a `duration` or an `until`, not both. */
export interface Draft {
  message: string;
  icon?: string;
  color?: string;
  effect?: string;
  priority?: string;
  duration?: number;
  until?: string;
}

/** An event of `led_sign/favorites/subscribe`. */
export interface Lists {
  favorites: Draft[];
  recent: Draft[];
}

export interface Message {
  key: string;
  message: string;
  priority: string;
  status: string;
  expires: string | null;
  /** Null for a message that the card cannot edit. */
  draft?: Draft | null;
}

export interface Board {
  status: string;
  text: string;
  messages: Message[];
  /** Where the film of a stored program comes from. */
  source?: "screenshot" | "program" | null;
  /** The stored program of ours that plays, or would if nothing covered it. */
  program?: string | null;
  covers?: boolean;
}

/** An event of `led_sign/subscribe`: the parts that changed. */
export interface Parts {
  sign?: Sign;
  board?: Board;
  film?: Film | null;
}

declare global {
  interface Window {
    customCards?: object[];
  }
}
