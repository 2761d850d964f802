import "./capture.css";
import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../../worker/contract/errors.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { Dialog } from "../../ui/Dialog.tsx";
import { closeDialog, openDialog } from "../../ui/dialogs.ts";
import { pickFiles } from "../../ui/pick-files.ts";
import { datedFile } from "../drafts/dated-file.ts";
import { record } from "../drafts/recordings.ts";
import { stayUnlocked } from "../protection/idle.ts";
import type { EditorHost } from "../registries.ts";

type Receive = (files: File[]) => void;

/** A phone has its own camera app for this. */
export function takePhoto(receive: Receive): void {
  if ("capture" in HTMLInputElement.prototype) pickFiles(receive, { accept: "image/*", capture: "environment" });
  else openDialog(<Camera receive={receive} />);
}

/** `noteName` says where the recording goes if this tab does not live to attach it. */
export const recordVoice = ({ attach, noteName, isProtected }: EditorHost) =>
  openDialog(<Recorder attach={attach} noteName={noteName} isProtected={isProtected} />, {
    outlastsLock: !isProtected,
  });

function useDevice(constraints: MediaStreamConstraints): { stream?: MediaStream; error?: string } {
  const [state, setState] = useState({});
  useEffect(() => {
    const opening = navigator.mediaDevices?.getUserMedia(constraints) ?? Promise.reject(new Error(t("it needs HTTPS")));
    opening.then(
      (stream) => setState({ stream }),
      (error) =>
        setState({
          error: t("Satchel could not use it ({cause}). Check this site’s permissions.", { cause: messageOf(error) }),
        }),
    );
    return () =>
      void opening.then(
        (stream) => stream.getTracks().map((track) => track.stop()),
        () => {},
      );
  }, []);
  return state;
}

/** The main button is disabled as the dialog opens, so it takes the focus later. */
function useFocusOnLast(isReady: boolean) {
  const actions = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isReady) actions.current?.querySelector<HTMLElement>("button:last-child")?.focus();
  }, [isReady]);
  return actions;
}

const Refused = ({ title, cause }: { title: string; cause: string }) => (
  <Dialog title={title}>
    <p class="error" role="alert">
      {cause}
    </p>
    <div class="dialog-actions">
      <Button autofocus onClick={closeDialog}>
        {t("Close")}
      </Button>
    </div>
  </Dialog>
);

function Camera({ receive }: { receive: Receive }) {
  const { stream, error } = useDevice({ video: { width: { ideal: 1920 } } });
  const video = useRef<HTMLVideoElement>(null);
  const [ready, setReady] = useState(false);
  const actions = useFocusOnLast(ready);

  useEffect(() => {
    if (video.current) Object.assign(video.current, { srcObject: stream });
  }, [stream]);

  async function shoot(): Promise<void> {
    if (!video.current) return;
    const canvas = new OffscreenCanvas(video.current.videoWidth, video.current.videoHeight);
    canvas.getContext("2d")?.drawImage(video.current, 0, 0);
    receive([datedFile(t("Photo"), "jpg", await canvas.convertToBlob({ type: "image/jpeg", quality: 0.92 }))]);
    closeDialog();
  }

  if (error) return <Refused title={t("Camera")} cause={error} />;
  return (
    <Dialog title={t("Camera")}>
      {stream && <video ref={video} class="camera" autoplay muted playsinline onPlaying={() => setReady(true)} />}
      <div class="dialog-actions" ref={actions}>
        <Button variant="primary" disabled={!ready} onClick={shoot}>
          {t("Take the photo")}
        </Button>
      </div>
    </Dialog>
  );
}

/** However it closes, what was said is attached, unless it is discarded. */
function Recorder({ attach, noteName, isProtected }: Pick<EditorHost, "attach" | "noteName" | "isProtected">) {
  const { stream, error } = useDevice({ audio: true });
  const [seconds, setSeconds] = useState(0);
  const discarded = useRef(false);
  const actions = useFocusOnLast(!!stream);

  useEffect(() => {
    if (!stream) return;
    const stop = record(stream, attach, { noteName, isProtected });
    const started = Date.now();
    const timer = setInterval(() => {
      setSeconds(Math.floor((Date.now() - started) / 1000));
      // Someone who is speaking is not idle.
      if (isProtected) stayUnlocked();
    }, 200);
    return () => {
      clearInterval(timer);
      stop(!discarded.current);
    };
  }, [stream]);

  function discard(): void {
    discarded.current = true;
    closeDialog();
  }

  if (error) return <Refused title={t("Microphone")} cause={error} />;
  return (
    <Dialog title={t("Microphone")}>
      {stream && (
        <p class="recording" role="timer">{`${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`}</p>
      )}
      <div class="dialog-actions" ref={actions}>
        <Button onClick={discard}>{t("Discard")}</Button>
        <Button variant="primary" disabled={!stream} onClick={closeDialog}>
          {t("Stop and attach")}
        </Button>
      </div>
    </Dialog>
  );
}
