(** Statements and limits at the equilibrium of a fixed landscape, as N grows. *)

From CrowKimura Require Export ThresholdSpec LargeN Markov.
From CrowKimura Require Import Existence.

Definition ultimately r mu (P : Z -> R -> (Z -> R) -> Prop) :=
  for_large (fun N => forall lambda p, equilibrium (crow_kimura N r mu mu) lambda p -> P N lambda p).

Definition null r mu (g : Z -> R -> (Z -> R) -> R) :=
  forall eps, 0 < eps -> ultimately r mu (fun N lambda p => Rabs (g N lambda p) < eps).

Section Landscape.
  Context {r : Z -> R} {mu : R}.
  Local Notation ultimately := (ultimately r mu).
  Local Notation null := (null r mu).
  Implicit Types (P Q : Z -> R -> (Z -> R) -> Prop) (g h : Z -> R -> (Z -> R) -> R).

  Lemma ultimately_from n P :
    (forall N lambda p, (1 <= N)%Z -> (n <= N)%Z -> equilibrium (crow_kimura N r mu mu) lambda p -> P N lambda p) ->
    ultimately P.
  Proof. intros H. exists (Z.max 1 n). intros N HN lambda p. apply H; lia. Qed.

  Lemma ultimately_using {P Q} : ultimately P -> ultimately (fun N l p => P N l p -> Q N l p) -> ultimately Q.
  Proof. intros [m HP] [n HQ]. exists (Z.max m n). intros N HN l p He. apply HQ, HP; easy || lia. Qed.

  Lemma ultimately_length {P : Z -> Prop} : for_large P -> ultimately (fun N _ _ => P N).
  Proof. intros [n H]. exists n. auto. Qed.

  Lemma ultimately_stable P : (forall N l p, stable (P N l p)) -> stable (ultimately P).
  Proof. intros H. apply markov. intros n. do 5 (apply forall_stable; intro). apply H. Qed.

  Lemma ultimately_witness (A : Prop) : 0 < mu -> ultimately (fun _ _ _ => A) -> A.
  Proof.
    intros Hmu [n H]. destruct (equilibrium_exists (crow_kimura (Z.max 1 n) r mu mu)) as (l & p & He).
    - apply crow_kimura_irreducible; easy || lia.
    - apply (H (Z.max 1 n)) with (2 := He). lia.
  Qed.

  Lemma ultimately_spec P :
    0 < mu -> ultimately P <-> exists N0, from_length every_length (fixed_landscape r mu) N0 P.
  Proof.
    intros Hmu. split; intros [n H].
    - exists (Z.max 1 n). intros N HN _. apply at_crow_kimura; [lia | easy |]. apply H. lia.
    - exists n. intros N HN. now apply H.
  Qed.

  Lemma null_spec g x :
    0 < mu -> null (fun N l p => g N l p - x) <-> tends every_length (fixed_landscape r mu) g x.
  Proof. intros Hmu. split; intros H eps Heps; now apply (ultimately_spec _ Hmu), H. Qed.

  Lemma null_between {g} eps : null g -> 0 < eps -> ultimately (fun N l p => - eps < g N l p < eps).
  Proof.
    intros H Heps. apply (ultimately_using (H eps Heps)), (ultimately_from 0). intros * _ _ _ ?%Rabs_def2. lra.
  Qed.

  Lemma null_intro g : (forall eps, 0 < eps -> ultimately (fun N l p => - eps < g N l p < eps)) -> null g.
  Proof.
    intros H eps Heps. apply (ultimately_using (H eps Heps)), (ultimately_from 0). intros. apply Rabs_def1; lra.
  Qed.

  Lemma null_le {g} h : null g -> ultimately (fun N l p => Rabs (h N l p) <= Rabs (g N l p)) -> null h.
  Proof.
    intros Hg H eps Heps. apply (ultimately_using H), (ultimately_using (Hg eps Heps)), (ultimately_from 0). intros.
    lra.
  Qed.

  Lemma null_ext {g} h : null g -> (forall N l p, h N l p = g N l p) -> null h.
  Proof. intros Hg H. apply (null_le _ Hg), (ultimately_from 0). intros. rewrite H. lra. Qed.

  Lemma null_zero g : (forall N l p, g N l p = 0) -> null g.
  Proof. intros H. apply null_intro. intros eps Heps. apply (ultimately_from 0). intros. rewrite H. lra. Qed.

  Lemma null_plus {g h} : null g -> null h -> null (fun N l p => g N l p + h N l p).
  Proof.
    intros Hg Hh. apply null_intro. intros eps Heps. assert (half : 0 < eps / 2) by lra.
    apply (ultimately_using (null_between _ Hg half)), (ultimately_using (null_between _ Hh half)), (ultimately_from 0).
    intros. lra.
  Qed.

  Lemma null_scal c {g} : null g -> null (fun N l p => c * g N l p).
  Proof.
    intros Hg eps Heps. pose proof (Rabs_pos c).
    apply (ultimately_using (Hg (eps / (Rabs c + 1)) ltac:(apply Rdiv_lt_0_compat; lra))), (ultimately_from 0).
    intros N l p _ _ _ small. apply (Rmult_lt_compat_l (Rabs c + 1)) in small; [|lra].
    replace (_ * (eps / _)) with eps in small by (field; lra). rewrite Rabs_mult. generalize (Rabs_pos (g N l p)). lra.
  Qed.

  Lemma null_abs {g} : null g -> null (fun N l p => Rabs (g N l p)).
  Proof. intros Hg. apply (null_le _ Hg), (ultimately_from 0). intros. rewrite Rabs_Rabsolu. lra. Qed.

  Lemma null_sum (g : Z -> Z -> R -> (Z -> R) -> R) a b :
    (forall j, (a <= j <= b)%Z -> null (g j)) -> null (fun N l p => sum (fun j => g j N l p) a b).
  Proof.
    induction a as [a Hb | a Hb IH] using (range_ind b); intros H.
    - apply null_zero. intros. now apply sum_empty.
    - apply (null_ext _ (null_plus (H a ltac:(lia)) (IH ltac:(intros; apply H; lia)))). intros. now rewrite sum_first.
  Qed.

  Lemma null_reciprocal c : null (fun N _ _ => c / IZR N).
  Proof.
    apply null_intro. intros eps Heps. apply (ultimately_using (ultimately_length (large_enough c eps Heps))).
    apply (ultimately_using (ultimately_length (large_enough (- c) eps Heps))), (ultimately_from 0). intros. lra.
  Qed.

  Lemma null_times_frequency {g} j : null g -> (0 <= j)%Z -> null (fun N l p => g N l p * p j).
  Proof.
    intros Hg Hj. apply (null_le _ Hg), (ultimately_from j). intros N l p _ HN He.
    generalize (frequency_pos He j (conj Hj HN)) (frequency_le_1 He j (conj Hj HN)) (Rabs_pos (g N l p)). intros.
    rewrite Rabs_mult, (Rabs_pos_eq (p j)); nra.
  Qed.

  Lemma tends_unique g x y :
    0 < mu -> tends every_length (fixed_landscape r mu) g x -> tends every_length (fixed_landscape r mu) g y -> x = y.
  Proof.
    intros Hmu Hx%null_spec Hy%null_spec; try easy.
    enough (forall eps, 0 < eps -> x <= y + eps /\ y <= x + eps) as H by (apply Rle_antisym; apply le_by_margin, H).
    intros eps Heps. assert (half : 0 < eps / 2) by lra. apply (ultimately_witness _ Hmu).
    apply (ultimately_using (null_between _ Hx half)), (ultimately_using (null_between _ Hy half)), (ultimately_from 0).
    intros. lra.
  Qed.
End Landscape.

(** For a goal [ultimately r mu P]: [given H] assumes what ultimately holds by H. Then [beyond n] fixes an
    equilibrium. *)
Tactic Notation "given" uconstr(H) := refine (ultimately_using H _).
Tactic Notation "beyond" constr(n) "as" ident(N) ident(lambda) ident(p) ident(He) :=
  apply (ultimately_from n); intros N lambda p ? ? He; cbv beta.
