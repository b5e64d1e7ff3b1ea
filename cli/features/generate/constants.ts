export * from '../../project/generated-code/constants.ts';
