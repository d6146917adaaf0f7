// What compiles against ex-config's types must compile against ours.
import type * as Old from 'ex-config';
import type * as New from 'presetry';
import { exConfig, exConfigSync } from 'presetry';

type Accepts<Ours, Theirs extends Ours> = Theirs;

export type Compatible = [
  Accepts<New.Config, Old.Config>,
  Accepts<New.ConfigSync, Old.ConfigSync>,
  Accepts<New.ConfigFunctionParameters, Old.ConfigFunctionParameters>,
  Accepts<New.LifecycleParams, Old.LifecycleParams>,
  Accepts<New.Options, Old.Options>,
  Accepts<New.OptionsSync, Old.OptionsSync>,
  Accepts<New.Validator, Old.Validator>,
  Accepts<New.ValidatorSync, Old.ValidatorSync>,
  Accepts<New.Preprocessor, Old.Preprocessor>,
  Accepts<New.PreprocessorSync, Old.PreprocessorSync>,
  Accepts<New.Processor, Old.Processor>,
  Accepts<New.ProcessorSync, Old.ProcessorSync>,
  Accepts<New.PostProcessor, Old.PostProcessor>,
  Accepts<New.PostProcessorSync, Old.PostProcessorSync>,
  Accepts<typeof Old.exConfig, typeof exConfig>,
  Accepts<typeof Old.exConfigSync, typeof exConfigSync>,
];

export const port: number = exConfigSync(({ options }) => ({ port: options.port })).port;

// @ts-expect-error There is no such processor.
void exConfig({}, { processor: 'push' });
