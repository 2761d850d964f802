import { decode } from "../../../worker/core/transfer/sync/codec.ts";
import { intercept } from "./helpers.ts";

/** Gives the characters of JSON that pass between the devices and the server during `work`. */
export async function trafficOf(world, work) {
  let characters = 0;
  intercept(world, "sync/records", async (request, deliver) => {
    characters += JSON.stringify(await decode(request.clone())).length;
    const response = await deliver();
    characters += JSON.stringify(await decode(response.clone())).length;
    return response;
  });
  await work();
  intercept(world, "");
  return characters;
}
