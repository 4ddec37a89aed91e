import { lazy } from "../../../shared/util/lazy";
import { coalesced, createStore, type Store } from "../../../shared/util/store";
import { type CurrentModel, modelSettings, savedModel } from "../../models/settings";

type ModelState = { loaded: boolean; model?: CurrentModel };

/** The model that the next message would go to, live. */
export const chatModel = lazy((): Store<ModelState> => {
  const store = createStore<ModelState>({ loaded: false });
  const look = coalesced(async () => store.update({ loaded: true, model: await savedModel() }));
  modelSettings.subscribe(look);
  void look();
  return store;
});
